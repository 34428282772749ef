/** Java's calendar in the US: Julian until October 1582, with weeks that start on Sunday. Days count from 1970. */
import { DateError } from './errors.js'

export const MINUTE_MS = 60_000
export const HOUR_MS = 60 * MINUTE_MS
export const DAY_MS = 24 * HOUR_MS
export const SUNDAY = 0

const REFORM_YEAR = 1582
const FIRST_GREGORIAN_DAY = -141_427

/** `year` 0 is 1 BC, and `month` 0 is January. */
export interface CalendarDate {
  year: number
  month: number
  day: number
}

export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor
}

export function weekdayOf(day: number): number {
  return modulo(day + 4, 7)
}

export function weekdayOnOrBefore(day: number, weekday: number): number {
  return day - modulo(weekdayOf(day) - weekday, 7)
}

/** Applies `pick` to the first day of a month, in the calendar (Julian or Gregorian) that the result falls in. */
export function dayFrom(year: number, month: number, pick = (first: number) => first): number {
  const gregorian = pick(firstOfMonth(year, month, false))
  const julian = pick(firstOfMonth(year, month, true))
  const day = gregorian >= FIRST_GREGORIAN_DAY ? gregorian : julian
  if (year !== REFORM_YEAR && year > REFORM_YEAR !== day >= FIRST_GREGORIAN_DAY) {
    throw new DateError(
      `days or months that carry over the calendar reform of ${REFORM_YEAR} are not supported`,
    )
  }
  return day
}

export function dateOf(day: number): CalendarDate {
  const julian = day < FIRST_GREGORIAN_DAY
  let months = Math.floor(day / (julian ? 30.4375 : 30.436875)) + 1970 * 12 + 2
  while (firstOfMonth(0, months, julian) > day) months--
  return {
    year: Math.floor(months / 12),
    month: modulo(months, 12),
    day: day - firstOfMonth(0, months, julian) + 1,
  }
}

/** Java has rules of its own for counting weeks and days around the ten days that the reform dropped. */
export function refuseCountingInReform(year: number): void {
  if (Math.abs(year - REFORM_YEAR) <= 1) {
    throw new DateError(
      `weeks and days of the year are not supported around the calendar reform of ${REFORM_YEAR}`,
    )
  }
}

function firstOfMonth(year: number, month: number, julian: boolean): number {
  // Years that start in March have their leap day at the end.
  const years = year + Math.floor((month - 2) / 12)
  const days = years * 365 + Math.floor(years / 4) + Math.floor((153 * modulo(month - 2, 12) + 2) / 5)
  return julian ? days - 719_470 : days - Math.floor(years / 100) + Math.floor(years / 400) - 719_468
}
