import {
  dateOf,
  DAY_MS,
  dayFrom,
  HOUR_MS,
  MINUTE_MS,
  modulo,
  refuseCountingInReform,
  SUNDAY,
  weekdayOf,
  weekdayOnOrBefore,
} from './calendar.js'
import { DateError } from './errors.js'
import { type DateLocale, localeNamed } from './locales.js'
import { type Field, isNumeric, splitPattern } from './pattern.js'
import { zoneName } from './zone-names.js'
import { offsetText, type Zone, zoneNamed } from './zones.js'

export interface FormatOptions {
  /** An id as Java's TimeZone.getTimeZone reads it. The default is the local zone. */
  timeZone?: string
  /** `language,country,variant`, as in Ant's `<tstamp>`. The default is US English. */
  locale?: string
}

/** Writes an instant as Java's SimpleDateFormat does. */
export function formatJavaDate(millis: number, pattern: string, options: FormatOptions = {}): string {
  if (!Number.isSafeInteger(millis)) throw new DateError('the date is out of range')
  const zone = zoneNamed(options.timeZone)
  const locale = localeNamed(options.locale)
  const parts = splitPattern(pattern)
  // If the month is the only field, Java uses its stand-alone form.
  const alone = parts.filter((part) => typeof part !== 'string').length === 1
  return parts
    .map((part) => {
      if (typeof part === 'string') return part
      const field = alone && part.letter === 'M' ? { ...part, letter: 'L' } : part
      locale.check(field, field.letter === 'z' ? zone.id : undefined)
      return formatField(field, millis, zone, locale)
    })
    .join('')
}

function formatField(field: Field, millis: number, zone: Zone, locale: DateLocale): string {
  const { letter, count } = field
  const offset = zone.offsetAt(millis)
  const day = Math.floor((millis + offset) / DAY_MS)
  const time = modulo(millis + offset, DAY_MS)
  if (isNumeric(field)) {
    const value = 'HkKhmsS'.includes(letter) ? timeNumber(letter, time) : dateNumber(letter, day)
    const shown = 'yY'.includes(letter) && count === 2 ? value % 100 : value
    return String(shown).padStart(count, '0')
  }
  switch (letter) {
    case 'G':
      return dateOf(day).year > 0 ? 'AD' : 'BC'
    case 'a':
      return time < 12 * HOUR_MS ? 'AM' : 'PM'
    case 'z':
      return zoneName(zone, millis, count >= 4)
    case 'Z':
      return offsetText(offset).replace(':', '')
    case 'X':
      if (offset === 0) return 'Z'
      return count === 3
        ? offsetText(offset)
        : offsetText(offset)
            .replace(':', '')
            .slice(0, 1 + 2 * count)
    default:
      return locale.name(field, letter === 'E' ? weekdayOf(day) : dateOf(day).month)
  }
}

function timeNumber(letter: string, time: number): number {
  const hour = Math.floor(time / HOUR_MS)
  const numbers: Record<string, number> = {
    H: hour,
    k: hour || 24,
    K: hour % 12,
    h: hour % 12 || 12,
    m: Math.floor(time / MINUTE_MS) % 60,
    s: Math.floor(time / 1000) % 60,
  }
  return numbers[letter] ?? time % 1000
}

function dateNumber(letter: string, day: number): number {
  const date = dateOf(day)
  if ('YwWDF'.includes(letter)) refuseCountingInReform(date.year)
  // A week belongs to the year of its Saturday.
  const weekYear = dateOf(weekdayOnOrBefore(day, SUNDAY) + 6).year
  if (letter === 'Y' && date.year < 1) throw new DateError('week years are not supported before the year 1')
  const weekSince = (first: number) => Math.floor((day - weekdayOnOrBefore(first, SUNDAY)) / 7) + 1
  const numbers: Record<string, number> = {
    y: date.year > 0 ? date.year : 1 - date.year,
    Y: weekYear,
    w: weekSince(dayFrom(weekYear, 0)),
    W: weekSince(day - date.day + 1),
    D: day - dayFrom(date.year, 0) + 1,
    d: date.day,
    F: Math.ceil(date.day / 7),
    u: weekdayOf(day) || 7,
  }
  return numbers[letter] ?? date.month + 1
}
