import { long, oneOf, optional, text } from '../../../engine/declaring/attributes.js'
import { define } from '../../../engine/declaring/definition.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'
import { comparesInTime, defaultGranularity } from '../../comparison.js'
import { exampleWith, PLAIN_SELECTOR, RESOURCE_SELECTOR } from './kinds.js'

async function parse(datetime: string | undefined, pattern: string | undefined): Promise<number> {
  if (datetime === undefined) throw new GateError('the date selector needs datetime or millis')
  const { ANT_DATE_TIME_PATTERN, parseJavaDate } = await import('../../../java/date/index.js')
  const millis = parseJavaDate(datetime, pattern ?? ANT_DATE_TIME_PATTERN)
  if (millis < 0) throw new GateError(`${quote(datetime)} is before 1970`, { attribute: 'datetime' })
  return millis
}

export const date = define(RESOURCE_SELECTOR, {
  name: 'date',
  summary: 'Selects resources by when they were last changed.',
  example: exampleWith("date('2024-01-31', pattern='yyyy-MM-dd', when='after')"),
  ...PLAIN_SELECTOR,
  attributes: {
    datetime: optional(text, 'The time to compare with.'),
    pattern: optional(text, 'Its SimpleDateFormat pattern; `MM/dd/yyyy hh:mm a` by default.'),
    millis: optional(long, 'The time in milliseconds since 1970, in place of `datetime`.'),
    when: optional(
      oneOf('before', 'after', 'equal'),
      'How the time of a resource must compare with it.',
      'equal',
    ),
    granularity: optional(long, 'The tolerance in milliseconds; 1000 by default, and 1 on Windows.'),
  },
  positional: ['datetime', 'when'],
  async evaluate({ datetime, pattern, millis, when, granularity }, { project, element }) {
    // Where both are given, the later one wins, as in Ant.
    const later = element.attributes.findLast(({ name }) => /^(millis|datetime)$/i.test(name))
    const isMillis = millis !== undefined && later?.name.toLowerCase() === 'millis'
    const time = isMillis ? millis : await parse(datetime, pattern)
    const tolerance = granularity ?? defaultGranularity(project.platform)
    return async (resource) => comparesInTime((await resource.peek()).modified, when, time, tolerance)
  },
})
