import { afterEach, expect, it, vi } from 'vitest'
import { evaluate } from '../../src/index.ts'

afterEach(() => vi.useRealTimers())

function evaluateAt(time, source) {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(time) })
  return evaluate(source, { env: {} })
}

it.each([
  ['2027-01-08T23:45:30Z', 'UTC', '2027-01-08T23:45:30Z 2027-01-08 2027 1 8 Friday 23 45'],
  ['2026-12-31T18:47:05Z', 'UTC', '2026-12-31T18:47:05Z 2026-12-31 2026 12 31 Thursday 18 47'],
  ['2026-12-31T18:47:05Z', 'Asia/Kolkata', '2027-01-01T00:17:05+05:30 2027-01-01 2027 1 1 Friday 0 17'],
  [
    '2028-03-01T02:10:00Z',
    'America/St_Johns',
    '2028-02-29T22:40:00-03:30 2028-02-29 2028 2 29 Tuesday 22 40',
  ],
  ['2027-03-28T00:59:59Z', 'Europe/Berlin', '2027-03-28T01:59:59+01:00 2027-03-28 2027 3 28 Sunday 1 59'],
  ['2027-03-28T01:00:00Z', 'Europe/Berlin', '2027-03-28T03:00:00+02:00 2027-03-28 2027 3 28 Sunday 3 0'],
])('has its fields at %s in %s', async (time, zone, expected) => {
  const fields = ['date', 'year', 'month', 'day', 'weekday', 'hour', 'minute'].map((name) => `t.${name}`)
  const source = `t = now('${zone}')\nfields: join([t, ${fields.join(', ')}], ' ') == '${expected}'`
  expect(await evaluateAt(time, source)).toMatchObject({ result: 'true', warnings: [] })
})

it.each([
  "now() == '2027-01-08' and now() > '2027-01-07' and now() < '2027-01-09'",
  "now() == '2027-01-08T23:45' and now() > '2027-01-08T23:44' and now() < '2027-01-08T23:46'",
  "now() == '2027-01-08T23:45:30' and now() > '2027-01-08T23:45:29' and now() < '2027-01-08T23:45:31'",
  "now('Asia/Tokyo') == '2027-01-09' and now('Asia/Tokyo') == '2027-01-09T08:45'",
  "now('Asia/Tokyo') == '2027-01-08T23:45Z' and now() == '2027-01-09T00:45+01:00'",
  "now().date == '2027-01-08T01:00' and now('Asia/Tokyo').date == '2027-01-09T01:00Z'",
  "now().weekday > 'Thursday' and now().weekday == 'fri' and now().weekday < 'Sunday'",
])('is compared at the precision of the other side: %s', async (source) => {
  expect(await evaluateAt('2027-01-08T23:45:30.500Z', source)).toMatchObject({ result: 'true', warnings: [] })
})
