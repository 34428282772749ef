import { DAY_MS, HOUR_MS, MINUTE_MS } from './calendar.js'
import { DateError } from './errors.js'

export interface Zone {
  /** An IANA name, or `GMT+hh:mm`. */
  id: string
  /** Returns the offset from UTC at that instant, in milliseconds. */
  offsetAt(millis: number): number
}

/** Converts a wall-clock time to an instant, both in milliseconds since 1970. */
export type ToInstant = (wall: number) => number

/** Java's three-letter ids, some of which mean another place to Intl. */
const SHORT_IDS: Record<string, string> = {
  ACT: 'Australia/Darwin',
  AET: 'Australia/Sydney',
  AGT: 'America/Argentina/Buenos_Aires',
  ART: 'Africa/Cairo',
  AST: 'America/Anchorage',
  BET: 'America/Sao_Paulo',
  BST: 'Asia/Dhaka',
  CAT: 'Africa/Harare',
  CNT: 'America/St_Johns',
  CST: 'America/Chicago',
  CTT: 'Asia/Shanghai',
  EAT: 'Africa/Addis_Ababa',
  ECT: 'Europe/Paris',
  IET: 'America/Indiana/Indianapolis',
  IST: 'Asia/Kolkata',
  JST: 'Asia/Tokyo',
  MIT: 'Pacific/Apia',
  NET: 'Asia/Yerevan',
  NST: 'Pacific/Auckland',
  PLT: 'Asia/Karachi',
  PNT: 'America/Phoenix',
  PRT: 'America/Puerto_Rico',
  PST: 'America/Los_Angeles',
  SST: 'Pacific/Guadalcanal',
  VST: 'Asia/Ho_Chi_Minh',
}
const FIXED_HOURS: Record<string, number> = { UTC: 0, GMT: 0, EST: -5, MST: -7, HST: -10 }

/** Intl treats these ids as aliases of other zones, but Java gives them names of their own. */
const IDS_WITH_OWN_NAMES = /^(?:[CEMW]ET|\w+\d\wDT|America\/Santa_Isabel|Pacific\/Johnston)$/

/** Java's zone history starts in 1900. Before that it uses today's standard offset. */
const START_OF_HISTORY = -2_208_988_800_000
const LAST_INSTANT = 8.64e15

/** Resolves an id as TimeZone.getTimeZone does, so an unknown id means GMT. No id means the local zone. */
export function zoneNamed(id: string | undefined): Zone {
  if (id === undefined) return localZone()
  if (Object.hasOwn(FIXED_HOURS, id)) return fixedZone(id, (FIXED_HOURS[id] ?? 0) * HOUR_MS)
  if (/^GMT[+-]?0$|^Etc\/(?:GMT[+-]?0?|Greenwich)$|^Greenwich$/.test(id)) return fixedZone('GMT', 0)
  return customZone(id) ?? regionZone(id) ?? fixedZone('GMT', 0)
}

/** `+hh:mm`, without the seconds that some historical offsets have. */
export function offsetText(offset: number): string {
  const minutes = Math.trunc(offset / MINUTE_MS)
  const pad = (value: number) => String(Math.trunc(Math.abs(value))).padStart(2, '0')
  return `${offset < 0 ? '-' : '+'}${pad(minutes / 60)}:${pad(minutes % 60)}`
}

/** The instant at which the zone's clocks show `wall`. A repeated or skipped time counts as standard time. */
export function instantOf(wall: number, zone: Zone): number {
  const later = zone.offsetAt(wall + DAY_MS)
  return wall - (zone.offsetAt(wall - later) === later ? later : zone.offsetAt(wall - DAY_MS))
}

/** Samples the offsets in the year after `millis`, or in the year before it if `direction` is -1. */
export function offsetsInYear(zone: Zone, millis: number, direction = 1): number[] {
  return [0, 1, 2, 3, 4, 5].map((step) => zone.offsetAt(millis + direction * step * 61 * DAY_MS))
}

function fixedZone(id: string, offset: number): Zone {
  return { id, offsetAt: () => offset }
}

function customZone(id: string): Zone | undefined {
  const found = /^GMT([+-])(?:(\d{1,2})(?::(\d\d))?|(\d+)(\d\d))$/.exec(id)
  if (!found) return undefined
  const hours = Number(found[2] ?? found[4])
  const minutes = Number(found[3] ?? found[5] ?? 0)
  if (hours > 23 || minutes > 59) return undefined
  const offset = (found[1] === '-' ? -1 : 1) * (hours * HOUR_MS + minutes * MINUTE_MS)
  return fixedZone(`GMT${offset === 0 ? `${found[1]}00:00` : offsetText(offset)}`, offset)
}

function localZone(): Zone {
  // Date knows the local offsets without the cost of starting Intl, which only the zone's name needs.
  const offsetAt = withJavaHistory((millis) => {
    const date = new Date(millis)
    const time = date.getHours() * HOUR_MS + date.getMinutes() * MINUTE_MS + date.getSeconds() * 1000
    const difference = time + date.getMilliseconds() - (millis - Math.floor(millis / DAY_MS) * DAY_MS)
    const rough = -date.getTimezoneOffset() * MINUTE_MS
    return difference + Math.round((rough - difference) / DAY_MS) * DAY_MS
  })
  return {
    offsetAt,
    get id() {
      return process.env.TZ === 'GMT' ? 'GMT' : new Intl.DateTimeFormat('en-US').resolvedOptions().timeZone
    },
  }
}

function regionZone(id: string): Zone | undefined {
  // Intl accepts any letter case and plain offsets, but Java does not.
  if (!/^[A-Z][\w+-]*(?:\/[A-Z][\w+-]*)*$/.test(id)) return undefined
  const timeZone = SHORT_IDS[id] ?? id
  let format: Intl.DateTimeFormat
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
  } catch (error) {
    if (error instanceof RangeError) return undefined
    throw error
  }
  const canonical = format.resolvedOptions().timeZone
  if (canonical !== timeZone && canonical.toLowerCase() === timeZone.toLowerCase()) return undefined
  const offsetAt = withJavaHistory((millis) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT(?:(.)(\d+):(\d+)(?::(\d+))?)?$/.exec(format.format(millis)) ?? []
    const offset = Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * 1000
    return sign === '+' ? offset : 0 - offset
  })

  return { id: IDS_WITH_OWN_NAMES.test(id) ? id : canonical, offsetAt }
}

function withJavaHistory(offsetAt: (millis: number) => number): (millis: number) => number {
  return (millis) => {
    if (!(Math.abs(millis) <= LAST_INSTANT)) throw new DateError('the date is out of range')
    if (millis >= START_OF_HISTORY) return offsetAt(millis)
    return Math.min(...offsetsInYear({ id: '', offsetAt }, Date.now()))
  }
}
