import { flag, integer, long, oneOf, optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { isWrittenBefore } from '../../syntax/tree.js'
import { comparesInTime, defaultGranularity } from '../comparison.js'
import { FILE_SELECTOR } from '../kinds.js'
import type { Resource } from '../resource.js'
import { exampleWith, createSelector } from './create-selector.js'

export const granularity = optional(
  integer,
  'The tolerance in milliseconds: 1000 by default, and 1 on Windows.',
)

const showTime = (time: number): string => new Date(time).toJSON() ?? `${time} ms`

const describeTime = async (file: Resource): Promise<string> =>
  `was modified at ${showTime((await file.stat()).modified)}`

export const date = define(FILE_SELECTOR, {
  name: 'date',
  summary: 'Selects files by when they were last modified.',
  example: exampleWith("date('2024-01-31', pattern='yyyy-MM-dd', when='after')"),
  attributes: {
    datetime: optional(text, 'The time to compare with, as `MM/dd/yyyy hh:mm a` or in `pattern`.'),
    millis: optional(long, 'The time in milliseconds since 1970, in place of `datetime`.'),
    when: optional(oneOf('before', 'after', 'equal'), "How the file's time must compare.", 'equal'),
    granularity,
    pattern: optional(text, 'A Java SimpleDateFormat pattern for `datetime`.'),
    checkdirs: optional(flag, 'Whether folders are compared too; if not, all are selected.', false),
  },
  positional: ['datetime'],
  async evaluate({ datetime, millis = -1, when, granularity, pattern, checkdirs }, { project, element }) {
    let time = millis
    if (datetime !== undefined && (millis < 0 || !isWrittenBefore(element, 'datetime', 'millis'))) {
      const { ANT_DATE_TIME_PATTERN, parseJavaDate } = await import('../../java/date/index.js')
      time = parseJavaDate(datetime, pattern ?? ANT_DATE_TIME_PATTERN)
    }
    if (time < 0) throw new GateError('date needs datetime or millis, no earlier than 1970')
    const tolerance = granularity ?? defaultGranularity(project.platform)
    return createSelector(
      `a time ${when === 'equal' ? 'of' : when} ${showTime(time)}${tolerance ? `, give or take ${tolerance} ms` : ''}`,
      async (file) => {
        const { directory, modified } = await file.stat()
        return (directory && !checkdirs) || comparesInTime(modified, when, time, tolerance)
      },
      describeTime,
    )
  },
})
