import { expect, it } from 'vitest'
import { DateError, formatJavaDate, parseJavaDate } from '../../src/java/date/index.ts'
import { COMPARED_LOCALES } from '../../src/java/date/locales.ts'
import { askJava, SCALE, SEED, seeded } from '../support/oracle.js'
import { describeWith } from '../support/needs.js'

const { below, pick, chance, some } = seeded(SEED)
const DAY = 86_400_000
const TIME_LIMIT = 60_000 * SCALE

const ZONES =
  `UTC GMT Etc/UTC GMT+2 GMT-0330 GMT+05:45 GMT+25 Etc/GMT+5 Nowhere europe/berlin +02:00 PST EST CET IST
  US/Eastern America/Los_Angeles America/Chicago America/Denver America/St_Johns America/Sao_Paulo Europe/London
  Europe/Dublin Europe/Berlin Europe/Athens Europe/Moscow Asia/Kolkata Asia/Shanghai Asia/Tokyo Asia/Kathmandu
  Australia/Sydney Australia/Adelaide Pacific/Auckland Africa/Johannesburg`.split(/\s+/)
const PATTERNS = [
  'MM/dd/yyyy hh:mm a',
  'yyyyMMddHHmmss',
  'yyMMdd',
  "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  'EEE, d MMM yyyy HH:mm:ss z',
  "YYYY-'W'ww-u",
]
const SEPARATORS = ['', ' ', ' ', '-', '/', ':', "'T'", "''", "' o''clock '", ', ']
const NOISE = [
  ...'0011223459 -+:\tZx',
  '12',
  '24',
  '60',
  'PM',
  'jan',
  'GMT',
  'PDT',
  'CEST',
  'UTC',
  'BC',
  'Friday',
]

function pattern() {
  if (chance(30)) return pick(PATTERNS)
  const field = () => pick('GyyyYMMMLwWDdddFEEuaHHkKhmsSzZX').repeat(1 + below(4))
  return some(1, 6, () => field() + (chance(1) ? pick("'qT") : pick(SEPARATORS))).join('')
}

/** Not between 1900 and 1980: builds of the zone database disagree about the history of merged zones. */
function instant() {
  if (chance(8)) return Date.UTC(1899, 0) - below(2500 * 365 * DAY)
  if (chance(20)) return Date.UTC(1990 + below(50), 0) + below(14 * DAY) - 7 * DAY
  if (chance(20))
    return (
      Date.UTC(
        2021,
        ...pick([
          [2, 14],
          [2, 28],
          [9, 31],
          [10, 7],
        ]),
      ) + below(DAY / 2)
    )
  return Date.UTC(1981, 0) + below(70 * 365 * DAY)
}

function damaged(text) {
  const at = below(text.length + 1)
  return text.slice(0, at) + (chance(75) ? pick(NOISE) : '') + text.slice(at + below(3))
}

/** Fails on any answer that is not Java's, and returns the share of Java's answers that were refused. */
function compare(questions, run) {
  const answers = askJava(questions)
  const results = questions.map((question, index) => {
    try {
      return { question, java: answers[index], ours: run(question) }
    } catch (error) {
      if (!(error instanceof DateError)) throw error
      return { question, java: answers[index], ours: 'error' }
    }
  })
  const differences = results.filter(({ java, ours }) => ours !== 'error' && ours !== java)
  expect(differences.slice(0, 40).map((one) => JSON.stringify(one))).toEqual([])
  const answered = results.filter(({ java }) => java !== 'error')
  expect(answered.length).toBeGreaterThan(questions.length / 3)
  return answered.filter(({ ours }) => ours === 'error').length / answered.length
}

const format = ([, pattern, timeZone, millis, locale]) =>
  formatJavaDate(millis, pattern, { timeZone, locale })
const parse = ([, pattern, timeZone, text]) => parseJavaDate(text, pattern, { timeZone })

describeWith(['java'], 'generated dates, against Java', () => {
  const formatQuestions = () =>
    Array.from({ length: 2000 * SCALE }, () => ['format', pattern(), pick(ZONES), instant(), 'en,US'])

  it('writes the same texts', () => expect(compare(formatQuestions(), format)).toBeLessThan(0.03), TIME_LIMIT)

  it(
    'reads the same instants, from damaged texts too',
    () => {
      const written = formatQuestions()
      const questions = askJava(written).map((text, index) => {
        const [, pattern, zone] = written[index]
        return ['parse', pattern, chance(70) ? zone : pick(ZONES), chance(50) ? damaged(text) : text]
      })
      expect(compare(questions, parse)).toBeLessThan(0.06)
    },
    TIME_LIMIT,
  )

  it('knows every zone id, and gives no zone a wrong name', () => {
    const ids = askJava([['zones']])[0].split(' ')
    const questions = ids.flatMap((id) =>
      [0, 6].flatMap((month) =>
        ['XXX', 'z zzzz'].map((pattern) => ['format', pattern, id, Date.UTC(2019, month), 'en,US']),
      ),
    )
    expect(compare(questions, format)).toBeLessThan(0.45)
  })

  it('writes the same names in every supported locale', () => {
    const locales = [
      ...Object.keys(COMPARED_LOCALES).flatMap((tags) => tags.split(' ')),
      'en',
      'en-UK',
      'en_US',
    ]
    const questions = locales.flatMap((tag) =>
      ['d MMM', 'd MMMM y', 'MMM', 'MMMM', 'd LLL', 'EEE', 'EEEE', 'yyyy-MM-dd F u Z'].flatMap((pattern) =>
        Array.from({ length: 12 }, (_, month) => {
          return ['format', pattern, 'UTC', Date.UTC(2020, 0, 15 + 30 * month), tag.replace('-', ',')]
        }),
      ),
    )
    expect(compare(questions, format)).toBeLessThan(0.15)
  })
})
