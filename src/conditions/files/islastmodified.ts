import { long, oneOf, optional, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { one } from '../../engine/declaring/slots.js'
import { RESOURCE } from '../../resources/kinds.js'
import { GateError, messageOf } from '../../support/errors.js'
import { listChoices, quote } from '../../support/wording.js'
import { doubtMissing } from '../../resources/missing.js'

const MODES = {
  equals: { words: 'exactly', holds: (late: number) => late === 0 },
  before: { words: 'before', holds: (late: number) => late < 0 },
  after: { words: 'after', holds: (late: number) => late > 0 },
  'not-before': { words: 'not before', holds: (late: number) => late >= 0 },
  'not-after': { words: 'not after', holds: (late: number) => late <= 0 },
}

const showTime = (millis: number): string =>
  (new Date(millis).toJSON() as string | null)?.replace('.000Z', 'Z') ?? `${millis} ms since 1970`

async function readTime(datetime: string, pattern: string | undefined): Promise<number> {
  if (datetime.toLowerCase() === 'now') return Date.now()
  const dates = await import('../../java/date/index.js')
  const patterns =
    pattern === undefined ? [dates.ANT_DATE_TIME_PATTERN, dates.ANT_DATE_TIME_SECONDS_PATTERN] : [pattern]
  const failures: string[] = []
  for (const each of patterns) {
    try {
      return dates.parseJavaDate(datetime, each)
    } catch (error) {
      failures.push(messageOf(error))
    }
  }
  const what = `${quote(datetime)} cannot be read with the pattern ${listChoices(patterns.map(quote))}`
  throw new GateError(`islastmodified datetime: ${what}: ${failures[0]}`, { attribute: 'datetime' })
}

export const islastmodified = condition({
  name: 'islastmodified',
  summary:
    'A resource was last modified at, before or after a time. A missing resource counts as modified in 1970.',
  example: "islastmodified(file('data.csv'), datetime='2025-01-01', pattern='yyyy-MM-dd', mode='after')",
  exactCase: true,
  attributes: {
    datetime: optional(text, 'The time, like `06/15/2020 12:30 PM`, with or without seconds; or `now`.'),
    pattern: optional(text, "The form of `datetime`, as for Java's SimpleDateFormat."),
    millis: optional(long, 'The time in milliseconds since 1970, in place of `datetime`.'),
    mode: optional(
      oneOf(...(Object.keys(MODES) as (keyof typeof MODES)[])),
      "How the resource's time must compare with the given time.",
      'equals',
    ),
  },
  children: { resource: one(RESOURCE, 'The resource to test.') },
  async evaluate({ datetime, pattern, millis = -1, mode, resource }, context) {
    if (millis >= 0 === (datetime !== undefined))
      throw new GateError('islastmodified needs either datetime, or millis of 0 or more')
    const wanted = datetime === undefined ? millis : await readTime(datetime, pattern)
    const { exists, modified } = await resource.peek()
    if (!exists && wanted > 0) doubtMissing(context, [resource], 'it counts as from 1970')
    else if (modified === 0 && resource.path === undefined && wanted > 0)
      context.doubt(
        `${resource.label} has no time, so it counts as from 1970; if that is meant, ask with millis 0 first`,
      )
    const seen =
      modified === 0
        ? `${exists ? 'has no time' : 'does not exist'}, so counts as from 1970`
        : `was modified at ${showTime(modified)}`
    const { words, holds } = MODES[mode]
    return verdict(holds(modified - wanted), `${resource.label} ${seen}, wanted ${words} ${showTime(wanted)}`)
  },
})
