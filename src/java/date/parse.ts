import { HOUR_MS, MINUTE_MS } from './calendar.js'
import { DateError } from './errors.js'
import { type FieldName, Fields } from './fields.js'
import { ERAS, HALF_DAYS, MONTHS, WEEKDAYS } from './locales.js'
import { type Field, isNumeric, splitPattern } from './pattern.js'
import { readZoneName } from './zone-names.js'
import { instantOf, type ToInstant, type Zone, zoneNamed } from './zones.js'

export interface ParseOptions {
  /**
   * The zone to use if the text names none, as an id for Java's TimeZone.getTimeZone. The default is the
   * local zone.
   */
  timeZone?: string
}

const FIELD_NAMES: Record<string, FieldName> = {
  G: 'era',
  y: 'year',
  Y: 'weekYear',
  M: 'month',
  L: 'month',
  w: 'weekOfYear',
  W: 'weekOfMonth',
  D: 'dayOfYear',
  d: 'dayOfMonth',
  F: 'weekdayInMonth',
  E: 'weekday',
  u: 'weekday',
  a: 'halfDay',
  H: 'hourOfDay',
  k: 'hourOfDay',
  K: 'hour',
  h: 'hour',
  m: 'minute',
  s: 'second',
  S: 'millisecond',
}
const NAMES: Record<string, string[]> = { G: ERAS, a: HALF_DAYS, E: WEEKDAYS, M: MONTHS, L: MONTHS }
const ISO_OFFSETS = [/^([+-])(\d\d)/, /^([+-])(\d\d)(\d\d)/, /^([+-])(\d\d):(\d\d)/]
const LARGEST_INT = 0x7fffffff

/** Reads a date as Java's lenient SimpleDateFormat does in US English. Text after the date is ignored. */
export function parseJavaDate(text: string, pattern: string, options: ParseOptions = {}): number {
  return new DateReader(text, zoneNamed(options.timeZone)).read(splitPattern(pattern))
}

class DateReader {
  private index = 0
  private hasZone = false
  private readonly fields = new Fields()
  /** Replaced when the text names a zone. */
  private toInstant = (wall: number) => instantOf(wall, this.zone)
  /** A two-digit year lies in the hundred years from this date, which is 80 years ago. */
  private readonly centuryStart = new Date()
  private yearIsOnCenturyStart = false

  constructor(
    private readonly text: string,
    private readonly zone: Zone,
  ) {
    this.centuryStart.setFullYear(this.centuryStart.getFullYear() - 80)
  }

  read(parts: (Field | string)[]): number {
    parts.forEach((part, index) => {
      const next = parts[index + 1]
      if (typeof part === 'string') this.literal(part)
      else this.field(part, typeof next === 'object' && isNumeric(next))
    })
    if (this.index === 0) throw new DateError('the date pattern is empty')
    if (this.yearIsOnCenturyStart && this.instant() < this.centuryStart.getTime()) this.fields.addCentury()
    return this.instant()
  }

  private instant(): number {
    const wall = this.fields.wallTime()
    if (!Number.isSafeInteger(wall)) throw new DateError('the date is out of range')
    return this.toInstant(wall)
  }

  private literal(expected: string): void {
    if (!this.text.startsWith(expected, this.index)) throw this.mismatch(`"${expected}"`)
    this.index += expected.length
  }

  private field(field: Field, beforeNumber: boolean): void {
    // The number of pattern letters limits the digits only if another number follows directly. Leading blanks
    // count toward that limit.
    const end = beforeNumber ? this.index + field.count : this.text.length
    const name = FIELD_NAMES[field.letter]
    const start = this.index
    // Java skips blanks before numbers and zones, but not before names.
    while ((!name || isNumeric(field)) && /[ \t]/.test(this.text.charAt(this.index))) this.index++
    if (name) this.fields.set(name, isNumeric(field) ? this.number(field, end) : this.name(field))
    else this.toInstant = field.letter === 'X' ? this.isoZone(field) : this.generalZone(this.index > start)
    this.hasZone ||= !name
  }

  private number({ letter, count }: Field, end: number): number {
    const [digits, exponent] = /^-?\d+(E-?\d|\p{Nd})?/u.exec(this.text.slice(this.index, end)) ?? []
    if (digits === undefined || end > this.text.length)
      throw this.mismatch(`a number for ${letter.repeat(count)}`)
    const value = Number(digits)
    // Java would accept these, and apply the exponent or let the number overflow.
    if (exponent || Math.abs(value) > LARGEST_INT)
      throw this.mismatch('a plain number of at most nine digits')
    if (letter === 'u' && (value < 1 || value > 7)) throw this.mismatch('a weekday from 1 to 7')
    this.index += digits.length
    if ('yY'.includes(letter)) return count <= 2 && /^\d\d$/.test(digits) ? this.fullYear(value) : value
    if ('ML'.includes(letter)) return value - 1
    const meansZero = (letter === 'k' && value === 24) || (letter === 'h' && value === 12)
    return meansZero || (letter === 'u' && value === 7) ? 0 : value
  }

  private fullYear(twoDigits: number): number {
    const start = this.centuryStart.getFullYear()
    this.yearIsOnCenturyStart = twoDigits === start % 100
    return start - (start % 100) + twoDigits + (twoDigits < start % 100 ? 100 : 0)
  }

  private name({ letter }: Field): number {
    const names = NAMES[letter] ?? []
    for (const length of [Infinity, 3]) {
      for (const [index, name] of names.entries()) {
        if (this.accept(name.slice(0, length))) return index
      }
    }
    throw this.mismatch(`a name such as ${names[1]}`)
  }

  private isoZone({ count }: Field): ToInstant {
    if (this.text[this.index] !== 'Z') return this.offset(ISO_OFFSETS[count - 1])
    this.index++
    return (wall) => wall
  }

  private generalZone(afterBlank: boolean): ToInstant {
    const atSign = () => /[+-]/.test(this.text.charAt(this.index))
    if (atSign()) return this.offset(ISO_OFFSETS[1])
    if (this.accept('GMT')) {
      if (!atSign()) return (wall) => wall
      // Java would parse only GMT here, and silently drop the offset.
      if (afterBlank) throw this.mismatch('no extra blank before GMT and its offset')
      return this.offset(/^([+-])(\d\d?):(\d\d)/)
    }
    const named = readZoneName(this.text.slice(this.index), this.zone)
    if (!named) throw this.mismatch('an offset such as +0100, or the name of a widely used time zone')
    if (this.hasZone) throw new DateError('a time zone name after another time zone is not supported')
    this.index += named.length
    return named.toInstant
  }

  private offset(form: RegExp | undefined): ToInstant {
    const [text, sign, hours, minutes = 0] = form?.exec(this.text.slice(this.index)) ?? []
    if (!text || Number(hours) > 23 || Number(minutes) > 59) throw this.mismatch('a time zone offset')
    this.index += text.length
    return (wall) => wall - (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS)
  }

  private accept(word: string): boolean {
    const found = this.text.slice(this.index, this.index + word.length).toLowerCase() === word.toLowerCase()
    if (found) this.index += word.length
    return found
  }

  private mismatch(expected: string): DateError {
    return new DateError(
      `the date does not fit its pattern at position ${this.index + 1}: expected ${expected}`,
    )
  }
}
