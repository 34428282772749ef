import { afterEach, describe, expect, it, vi } from 'vitest'
import { ANT_DATE_TIME_PATTERN, DateError, formatJavaDate, parseJavaDate } from '../../src/java/date/index.ts'
import { askJava } from '../support/oracle.js'
import { describeWith } from '../support/needs.js'

/** Text, pattern, zone, and the instant in UTC. */
const READ = [
  ['06/15/2020 12:30 PM', ANT_DATE_TIME_PATTERN, 'UTC', '2020-06-15T12:30'],
  ['6/15/2020 12:30 am, or so', ANT_DATE_TIME_PATTERN, 'UTC', '2020-06-15T00:30'],
  ['13/32/2020 1:61 PM', ANT_DATE_TIME_PATTERN, 'UTC', '2021-02-01T14:01'],
  ['20190101', 'yyyyMMdd', 'Asia/Tokyo', '2018-12-31T15:00'],
  ['1/2/99', 'M/d/yy', 'UTC', '1999-01-02T00:00'],
  ['1/2/99', 'M/d/yyyy', 'UTC', '0098-12-31T00:00'],
  ['2020-06-15T14:30+02:00', "yyyy-MM-dd'T'HH:mmXXX", 'PST', '2020-06-15T12:30'],
  ['Fri, 15 jun 2020 12:30 GMT', 'EEE, dd MMM yyyy HH:mm z', 'PST', '2020-06-15T12:30'],
  ['2020-07-01 PST', 'yyyy-MM-dd z', 'UTC', '2020-07-01T08:00'],
  ['2020-07-01 CST', 'yyyy-MM-dd z', 'Asia/Shanghai', '2020-06-30T16:00'],
  ['2021-03-28 EDT', 'yyyy-MM-dd z', 'EST', '2021-03-28T04:00'],
  ['1985-11-12 BRST', 'yyyy-MM-dd z', 'America/Sao_Paulo', '1985-11-12T02:00'],
  ['2021-03-28 02:30', 'yyyy-MM-dd HH:mm', 'Europe/Berlin', '2021-03-28T01:30'],
  ['2021-10-31 02:30', 'yyyy-MM-dd HH:mm', 'Europe/Berlin', '2021-10-31T01:30'],
  ['2021-W01-1', "YYYY-'W'ww-u", 'UTC', '2020-12-28T00:00'],
  ['1582-10-10', 'yyyy-MM-dd', 'UTC', '1582-10-20T00:00'],
]

const SUNDAY_NOON = Date.parse('2020-09-13T12:05:09.007Z')

/** Pattern, zone, locale, and the text for SUNDAY_NOON. */
const WRITTEN = [
  ["h 'o''clock' a, K k SSS", 'UTC', 'en,US', "12 o'clock PM, 0 12 007"],
  ['G yy D w W F u', 'UTC', 'en,US', 'AD 20 257 38 3 2 7'],
  ['z zzzz Z X', 'PST', 'en,US', 'PDT Pacific Daylight Time -0700 -07'],
  ['zzzz', 'CET', 'en,US', 'Central European Summer Time'],
  ['HH:mm z', 'GMT+530', 'en,US', '17:35 GMT+05:30'],
  ['HH:mm z', 'Nowhere/Land', 'en,US', '12:05 GMT'],
  ['d-MMMM-yyyy', 'UTC', 'en,UK', '13-September-2020'],
  ['EEEE d MMMM', 'UTC', 'fr,FR', 'dimanche 13 septembre'],
  ['d MMMM', 'UTC', 'en_US', '13 Sep'],
]

afterEach(() => {
  vi.unstubAllEnvs()
  vi.useRealTimers()
})

describe('Java dates', () => {
  it.each(READ)('reads %j as %j in %s', (text, pattern, timeZone, instant) => {
    expect(parseJavaDate(text, pattern, { timeZone })).toBe(Date.parse(`${instant}Z`))
  })

  it.each(WRITTEN)('writes %j in %s for %s', (pattern, timeZone, locale, text) => {
    expect(formatJavaDate(SUNDAY_NOON, pattern, { timeZone, locale })).toBe(text)
  })

  it('uses the local zone by default', () => {
    vi.stubEnv('TZ', 'America/St_Johns')
    expect(formatJavaDate(SUNDAY_NOON, 'HH:mm z')).toBe('09:35 NDT')
    expect(parseJavaDate('09/13/2020 9:35 AM', ANT_DATE_TIME_PATTERN)).toBe(SUNDAY_NOON - 9007)
  })

  it('puts a year of two digits within 80 years before and 20 after today', () => {
    vi.useFakeTimers({ now: SUNDAY_NOON })
    const year = (text) => new Date(parseJavaDate(text, 'yy-MM-dd', { timeZone: 'UTC' })).getUTCFullYear()
    expect(['39-12-01', '40-09-01', '40-10-01', '41-01-01'].map(year)).toEqual([2039, 2040, 1940, 1941])
  })

  it.each([
    ['2020-06-15', ANT_DATE_TIME_PATTERN, 'position 5: expected "/"'],
    ['1,  March', 'd, MMMM', 'position 4: expected a name'],
    ['2020', 'yyyy-q', 'position 6: q is no pattern letter'],
    ['2020', "yyyy'", 'never closed'],
    ['2020', '', 'empty'],
    ['1E2', 'd', 'a plain number'],
    ['999999999', 'yyyy', 'out of range'],
    ['1-99409', 'y-M', 'calendar reform'],
    ['+0400 MSK', 'Z z', 'after another time zone'],
    ['1  GMT+02:00', 'd z', 'no extra blank'],
    ['0 1990', 'y Y', 'week years'],
    ['NPT', 'z', 'widely used time zone'],
  ])('does not read %j as %j', (text, pattern, cause) => {
    expect(() => parseJavaDate(text, pattern)).toThrow(cause)
  })

  it.each([
    ['z', { timeZone: 'Asia/Kathmandu' }],
    ['yyyy', { locale: 'th,TH' }],
    ['ww', { locale: 'de,DE' }],
    ['MMM', { locale: 'nl' }],
    ['yyyy', { locale: 'a,b,c,d' }],
  ])('does not guess at %j with %j', (pattern, options) => {
    expect(() => formatJavaDate(SUNDAY_NOON, pattern, options)).toThrow(DateError)
  })
})

describeWith(['java'], 'the tables of dates', () => {
  it('say what Java says', () => {
    const answers = askJava([
      ...READ.map(([text, pattern, zone]) => ['parse', pattern, zone, text]),
      ...WRITTEN.map(([pattern, zone, locale]) => ['format', pattern, zone, SUNDAY_NOON, locale]),
    ])
    expect(answers).toEqual([...READ.map((row) => Date.parse(`${row[3]}Z`)), ...WRITTEN.map((row) => row[3])])
  })
})
