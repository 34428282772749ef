import { WEEKDAYS } from './weekdays.js'
import { RichValue, type Value } from '../../engine/model/value.js'
import { GateError } from '../../support/errors.js'
import { nearest, suggest } from '../../support/nearest.js'
import { quote } from '../../support/wording.js'

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:\.\d+)?(Z|[+-]\d\d:?\d\d)?)?$/
const [SECOND_MS, MINUTE_MS, DAY_MS] = [1000, 60_000, 86_400_000]

export function dayOf(text: string): number {
  const word = text.trim().toLowerCase()
  const index = WEEKDAYS.findIndex((day) => word.length >= 3 && day.toLowerCase().startsWith(word))
  if (index >= 0) return index
  const problem = { code: 'bad-literal', fix: nearest(text, WEEKDAYS) } as const
  throw new GateError(`${quote(text)} is no day of the week${suggest(text, WEEKDAYS)}`, { problem })
}

/** A weekday is compared only with valid day names, so that `!= 'Fridy'` is an error and cannot pass. */
class Weekday extends RichValue {
  readonly kind = 'weekday'

  constructor(readonly text: string) {
    super()
  }

  override compareTo(other: string): number {
    return WEEKDAYS.indexOf(this.text) - dayOf(other)
  }
}

export const weekdayOf = (text: string): Value => new Weekday(WEEKDAYS[dayOf(text)] ?? '')

/** Returns a Date whose UTC fields show the local time in the zone. */
function wallClock(time: number, timeZone: string): Date {
  if (timeZone === 'UTC') return new Date(time)
  try {
    // The Swedish locale formats dates in ISO order.
    return new Date(`${new Date(time).toLocaleString('sv-SE', { timeZone }).replace(' ', 'T')}Z`)
  } catch {
    const message = `${quote(timeZone)} is no time zone such as Europe/Berlin${suggest(timeZone, Intl.supportedValuesOf('timeZone'))}`
    throw new GateError(message, { attribute: 'zone' })
  }
}

export class Moment extends RichValue {
  readonly kind = 'moment'
  readonly text: string
  private readonly wall: Date

  constructor(
    private readonly time: number,
    private readonly zone: string,
    private readonly isDate = false,
  ) {
    super()
    this.wall = wallClock(time, zone)
    const minutes = Math.round((this.wall.getTime() - time) / MINUTE_MS)
    const offset =
      (minutes < 0 ? '-' : '+') + new Date(Math.abs(minutes) * MINUTE_MS).toISOString().slice(11, 16)
    const written = this.wall.toISOString()
    this.text = isDate ? written.slice(0, 10) : written.slice(0, 19) + (minutes === 0 ? 'Z' : offset)
  }

  /** Compares at the precision of `other`. A time without an offset is read in this moment's zone. */
  override compareTo(other: string): number {
    const [, date = '', minute, second, offset] = ISO.exec(other.trim()) ?? []
    const wall = `${date}T${minute ?? '00:00'}${second ?? ':00'}`
    const isExact = offset !== undefined && !this.isDate
    const then = Date.parse(wall + (isExact ? offset : 'Z'))
    // Date.parse accepts 30 February as 2 March, so the date is checked by a round trip.
    if (Number.isNaN(then) || !new Date(`${date}T00:00Z`).toISOString().startsWith(date))
      throw new GateError(
        `${quote(other)} is not a date such as 2026-12-24, or a time such as 2026-12-24T18:00Z`,
      )
    const unit = this.isDate || !minute ? DAY_MS : second ? SECOND_MS : MINUTE_MS
    return Math.floor((isExact ? this.time : this.wall.getTime()) / unit) - Math.floor(then / unit)
  }

  override field(key: string | number): Value | undefined {
    return new Map(Object.entries(this.fields())).get(String(key))
  }

  override fieldNames(): string[] {
    return Object.keys(this.fields())
  }

  private fields(): Record<string, Value> {
    const { wall } = this
    return {
      date: new Moment(this.time, this.zone, true),
      year: wall.getUTCFullYear(),
      month: wall.getUTCMonth() + 1,
      day: wall.getUTCDate(),
      weekday: new Weekday(WEEKDAYS.at(wall.getUTCDay() - 1) ?? ''),
      hour: wall.getUTCHours(),
      minute: wall.getUTCMinutes(),
    }
  }
}

/** Parses a date or a time, which is read in `zone` unless it has an offset. */
export function momentAt(text: string, zone: string): Moment {
  // compareTo() throws if the text is not a valid date or time.
  new Moment(0, 'UTC').compareTo(text)
  const [, date, minute = '00:00', second = ':00', offset] = ISO.exec(text.trim()) ?? []
  const wall = Date.parse(`${date}T${minute}${second}${offset ?? 'Z'}`)
  // The correction is applied twice, because the first guess may be on the other side of a daylight saving change.
  const closer = (guess: number): number => guess + wall - wallClock(guess, zone).getTime()
  return new Moment(offset ? wall : closer(closer(wall)), zone)
}
