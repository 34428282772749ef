import { HOUR_MS } from './calendar.js'
import { DateError } from './errors.js'
import { instantOf, offsetsInYear, offsetText, type ToInstant, type Zone, zoneNamed } from './zones.js'

/**
 * Java's English zone names, which Intl has only in part and changes between releases. A row holds the two
 * abbreviations, the long name (`*` is Standard or Daylight, `~` Standard or Summer) and the zones that use
 * them. A parsed name resolves to the first zone of the first row that has it.
 */
const ROWS = [
  'UTC UTC|Coordinated Universal Time|UTC',
  'GMT GMT|Greenwich Mean Time|GMT Atlantic/Reykjavik Africa/Abidjan',
  'PST PDT|Pacific * Time|America/Los_Angeles America/Vancouver America/Tijuana',
  'MST MDT|Mountain * Time|America/Denver America/Phoenix America/Edmonton America/Boise',
  'CST CDT|Central * Time|America/Chicago America/Winnipeg America/Mexico_City America/Regina',
  'EST EDT|Eastern * Time|America/New_York America/Toronto America/Detroit America/Panama',
  'AKST AKDT|Alaska * Time|America/Anchorage',
  'HST HDT|Hawaii-Aleutian * Time|Pacific/Honolulu',
  'AST ADT|Atlantic * Time|America/Halifax America/Puerto_Rico',
  'NST NDT|Newfoundland * Time|America/St_Johns',
  'BRT BRST|Brasilia ~ Time|America/Sao_Paulo',
  'GMT BST|Greenwich Mean Time/British Summer Time|Europe/London',
  'WET WEST|Western European ~ Time|Europe/Lisbon Atlantic/Canary',
  'CET CEST|Central European ~ Time|Europe/Paris Europe/Berlin Europe/Amsterdam Europe/Brussels Europe/Madrid ' +
    'Europe/Rome Europe/Vienna Europe/Zurich Europe/Stockholm Europe/Oslo Europe/Copenhagen Europe/Prague ' +
    'Europe/Warsaw Europe/Budapest Europe/Belgrade Europe/Luxembourg Europe/Bratislava Europe/Zagreb',
  'EET EEST|Eastern European ~ Time|Europe/Bucharest Europe/Athens Europe/Helsinki Europe/Kiev Europe/Kyiv ' +
    'Europe/Sofia Europe/Riga Europe/Tallinn Europe/Vilnius',
  'MSK MSD|Moscow ~ Time|Europe/Minsk Europe/Moscow',
  'IST IDT|Israel * Time|Asia/Jerusalem',
  'GMT IST|Greenwich Mean Time/Irish Standard Time|Europe/Dublin',
  'IST IDT|India * Time|Asia/Colombo Asia/Calcutta Asia/Kolkata',
  'CST CDT|China * Time|Asia/Shanghai',
  'HKT HKST|Hong Kong ~ Time|Asia/Hong_Kong',
  'SGT SGST|Singapore ~ Time|Asia/Singapore',
  'JST JDT|Japan * Time|Asia/Tokyo',
  'KST KDT|Korean * Time|Asia/Seoul',
  'AWST AWDT|Australian Western * Time|Australia/Perth',
  'ACST ACDT|Australian Central * Time|Australia/Darwin Australia/Adelaide',
  'AEST AEDT|Australian Eastern * Time|Australia/Sydney Australia/Melbourne Australia/Brisbane Australia/Hobart',
  'NZST NZDT|New Zealand * Time|Pacific/Auckland',
  'SAST SAST|South Africa ~ Time|Africa/Johannesburg',
  'CET CEST|Central European Time/Central European Summer Time|CET',
  'EST EST|Eastern Standard Time|EST',
  'MST MST|Mountain Standard Time|MST',
]

/**
 * Several zones share these abbreviations. Java prefers the parser's own zone, so that zone must be in the
 * table.
 */
const SHARED_ABBREVIATION = /^(?:[ABCIP]ST|[ACIP]DT)$/

interface Names {
  /** Standard time first, then daylight saving time. */
  short: string[]
  long: string[]
  zones: string[]
}

export interface NamedZone {
  length: number
  toInstant: ToInstant
}

export function zoneName(zone: Zone, millis: number, long: boolean): string {
  if (/^GMT[+-]/.test(zone.id)) return zone.id
  if (/^Etc\/GMT[+-]/.test(zone.id)) return `GMT${offsetText(zone.offsetAt(millis))}`
  const names = namesOf(zone)?.[long ? 'long' : 'short']
  const name = names?.[zone.offsetAt(millis) === standardOffset(zone, millis) ? 0 : 1]
  if (name === undefined) throw unknownNames(zone)
  return name
}

/** Finds the zone whose name `text` starts with, in any letter case. */
export function readZoneName(text: string, ownZone: Zone): NamedZone | undefined {
  const own = namesOf(ownZone)
  const candidates = [
    ...(own ? [{ names: own, zone: () => ownZone }] : []),
    ...ROWS.map(splitRow).map((names) => ({ names, zone: () => zoneNamed(names.zones[0]) })),
  ]
  for (const { names, zone } of candidates) {
    const variants = [names.long[0], names.short[0], names.long[1], names.short[1]]
    const name = variants.find((variant) => variant && text.toLowerCase().startsWith(variant.toLowerCase()))
    if (name === undefined) continue
    if (!own && !/^(?:Etc\/)?GMT/.test(ownZone.id) && SHARED_ABBREVIATION.test(name)) {
      throw new DateError(`${name} may mean several time zones; write an offset such as +0100`)
    }
    return { length: name.length, toInstant: clockOf(zone(), variants.indexOf(name) >= 2) }
  }
  return undefined
}

/**
 * The name decides whether daylight saving applies, whatever the date. For a daylight name in a zone that has
 * no daylight saving today, the zone's history decides.
 */
function clockOf(zone: Zone, daylight: boolean): ToInstant {
  if (daylight && new Set(offsetsInYear(zone, Date.now())).size === 1) return (wall) => instantOf(wall, zone)
  return (wall) => wall - standardOffset(zone, wall) - (daylight ? HOUR_MS : 0)
}

/**
 * Intl does not say which part of an offset is daylight saving, so this throws unless the zone had today's
 * rules around that date.
 */
function standardOffset(zone: Zone, millis: number): number {
  const before = offsetsInYear(zone, millis, -1)
  const after = offsetsInYear(zone, millis)
  const today = Math.min(...offsetsInYear(zone, Date.now()))
  const steady = [before, after].every(
    (offsets) => offsets.includes(today) && offsets.every((offset) => [0, HOUR_MS].includes(offset - today)),
  )
  if (!steady) throw unknownNames(zone)
  return today
}

function namesOf({ id }: Zone): Names | undefined {
  return ROWS.map(splitRow).find(({ zones }) => zones.includes(id))
}

function splitRow(row: string): Names {
  const [short = '', long = '', zones = ''] = row.split('|')
  const [standard = '', daylight = standard] = long.split('/')
  return {
    short: short.split(' '),
    long: [standard.replace(/[*~]/, 'Standard'), daylight.replace('*', 'Daylight').replace('~', 'Summer')],
    zones: zones.split(' '),
  }
}

function unknownNames({ id }: Zone): DateError {
  return new DateError(
    `Java's name for the time zone ${id} at that date is not known; use an offset (Z or XXX)`,
  )
}
