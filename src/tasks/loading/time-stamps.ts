import type { Project } from '../../engine/declaring/project.js'
import { formatJavaDate } from '../../java/date/index.js'

type Unit = 'millisecond' | 'second' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year'

export interface StampFormat {
  property: string
  pattern: string
  timezone: string | undefined
  locale: string | undefined
  offset: number
  unit: Unit
}

const STANDARD_STAMPS = { DSTAMP: 'yyyyMMdd', TSTAMP: 'HHmm', TODAY: 'MMMM d yyyy' }
const UNIT_MS = { millisecond: 1, second: 1000, minute: 60_000, hour: 3_600_000 }
const ISO_INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/i

const fromSeconds = (text = ''): number | undefined =>
  /^[+-]?\d+$/.test(text) ? Number(text) * 1000 : undefined

function fromIso(text = ''): number | undefined {
  const millis = ISO_INSTANT.test(text) ? Date.parse(text.toUpperCase()) : NaN
  const day = text.slice(0, 10)
  // JavaScript reads 30 February as a day in March.
  return Number.isNaN(millis) || !new Date(day).toISOString().startsWith(day) ? undefined : millis
}

/**
 * Works like Java's `Calendar.add`. Days and longer units keep the local time of day, and a day that the new
 * month lacks becomes its last day.
 */
function shifted(millis: number, offset: number, unit: Unit): number {
  const date = new Date(millis)
  if (offset === 0) return millis
  if (unit === 'day' || unit === 'week')
    return date.setDate(date.getDate() + offset * (unit === 'week' ? 7 : 1))
  if (unit !== 'month' && unit !== 'year') return millis + offset * UNIT_MS[unit]
  const month = date.getMonth() + offset * (unit === 'year' ? 12 : 1)
  const lastDay = new Date(new Date(millis).setMonth(month + 1, 0)).getDate()
  return date.setMonth(month, Math.min(date.getDate(), lastDay))
}

/**
 * Returns the properties of a `<tstamp>`, in the order to set them. As in Ant, an override of the time that
 * cannot be parsed is ignored.
 */
export function timeStamps(formats: StampFormat[], { properties, run }: Project): [string, string][] {
  const epoch = fromSeconds(run.env.SOURCE_DATE_EPOCH)
  const time =
    epoch ??
    fromIso(properties.get('ant.tstamp.now.iso')) ??
    fromSeconds(properties.get('ant.tstamp.now')) ??
    Date.now()
  const usual = epoch === undefined ? {} : { timeZone: 'UTC', locale: 'en_US' }
  const own = formats.map(({ property, pattern, timezone, locale, offset, unit }): [string, string] => [
    property,
    formatJavaDate(shifted(time, offset, unit), pattern, {
      timeZone: timezone ?? usual.timeZone,
      locale: locale ?? usual.locale,
    }),
  ])
  const standard = Object.entries(STANDARD_STAMPS).map(([name, pattern]): [string, string] => [
    name,
    formatJavaDate(time, pattern, { timeZone: usual.timeZone }),
  ])
  return [...own, ...standard]
}
