import {
  DAY_MS,
  dayFrom,
  HOUR_MS,
  MINUTE_MS,
  refuseCountingInReform,
  SUNDAY,
  weekdayOnOrBefore,
} from './calendar.js'
import { DateError } from './errors.js'

export type FieldName =
  | 'era'
  | 'year'
  | 'weekYear'
  | 'month'
  | 'weekOfYear'
  | 'weekOfMonth'
  | 'dayOfYear'
  | 'dayOfMonth'
  | 'weekdayInMonth'
  | 'weekday'
  | 'halfDay'
  | 'hourOfDay'
  | 'hour'
  | 'minute'
  | 'second'
  | 'millisecond'

/**
 * The fields parsed from a date. As in Java's lenient calendar, out-of-range values carry over, and when
 * fields contradict each other the later field wins.
 */
export class Fields {
  private readonly entries = new Map<FieldName, { value: number; order: number }>()
  private count = 0

  set(name: FieldName, value: number): void {
    this.entries.set(name, { value, order: ++this.count })
  }

  addCentury(): void {
    for (const name of ['year', 'weekYear'] as const) {
      const entry = this.entries.get(name)
      if (entry) entry.value += 100
    }
  }

  /** Returns the local (wall-clock) time, in milliseconds since 1970. */
  wallTime(): number {
    const halfDayOrder = this.bothOrder('hour', 'halfDay')
    const hours =
      this.order('hourOfDay') > halfDayOrder
        ? this.value('hourOfDay', 0)
        : this.value('hour', 0) + 12 * this.value('halfDay', 0)
    const time = hours * HOUR_MS + this.value('minute', 0) * MINUTE_MS + this.value('second', 0) * 1000
    return this.day() * DAY_MS + time + this.value('millisecond', 0)
  }

  private day(): number {
    if (this.order('weekYear') > this.order('year')) {
      const weekYear = this.value('weekYear', 1970)
      if (this.value('era', 1) === 0 || Math.min(weekYear, this.value('year', 1970)) < 1584) {
        throw new DateError('week years are not supported before the year 1584')
      }
      return dayFrom(weekYear, 0, (first) => this.inWeek(first, 'weekOfYear'))
    }
    const year = this.value('era', 1) === 1 ? this.value('year', 1970) : 1 - this.value('year', 1970)
    const month = this.value('month', 0)
    const deciding = this.decidingField()
    if (deciding !== 'dayOfMonth') refuseCountingInReform(year + Math.floor(month / 12))
    switch (deciding) {
      case 'dayOfYear':
        return dayFrom(year, 0, (first) => first + this.value(deciding, 1) - 1)
      case 'weekOfYear':
        return dayFrom(year, 0, (first) => this.inWeek(first, deciding))
      case 'weekOfMonth':
        return dayFrom(year, month, (first) => this.inWeek(first, deciding))
      case 'weekdayInMonth': {
        // A negative number counts from the end of the month.
        const nth = this.value(deciding, 1)
        const pick = (first: number) => first + 7 * (nth < 0 ? nth + 1 : nth) - 1
        return dayFrom(year, nth < 0 ? month + 1 : month, (first) =>
          weekdayOnOrBefore(pick(first), this.value('weekday', SUNDAY)),
        )
      }
      default:
        return dayFrom(year, month, (first) => first + this.value('dayOfMonth', 1) - 1)
    }
  }

  private inWeek(first: number, week: FieldName): number {
    return weekdayOnOrBefore(first, SUNDAY) + 7 * (this.value(week, 1) - 1) + this.value('weekday', SUNDAY)
  }

  /**
   * Chooses the field that determines the day. The complete combination of fields that was parsed last wins;
   * without one, the last partial combination does.
   */
  private decidingField(): FieldName {
    const weekly = (['weekOfMonth', 'weekdayInMonth', 'weekOfYear'] as const).toSorted(
      (a, b) => this.order(b) - this.order(a),
    )[0]
    const daily = this.order('dayOfYear') > this.order('dayOfMonth') ? 'dayOfYear' : 'dayOfMonth'
    if (weekly && this.bothOrder(weekly, 'weekday') > this.order(daily)) return weekly
    if (this.order(daily) > 0) return daily
    if (weekly && this.order(weekly) > 0) return weekly
    return this.order('weekday') > 0 ? 'weekdayInMonth' : 'dayOfMonth'
  }

  private value(name: FieldName, absent: number): number {
    return this.entries.get(name)?.value ?? absent
  }

  /** Returns the position at which the field was parsed, or 0 if it was not. */
  private order(name: FieldName): number {
    return this.entries.get(name)?.order ?? 0
  }

  private bothOrder(a: FieldName, b: FieldName): number {
    return this.order(a) && this.order(b) && Math.max(this.order(a), this.order(b))
  }
}
