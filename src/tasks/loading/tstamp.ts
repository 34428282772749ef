import { integer, oneOf, optional, required, text } from '../../engine/declaring/attributes.js'
import { part, task } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import type { StampFormat } from './time-stamps.js'

const format = part({
  name: 'format',
  summary: 'Sets another property to the time, in a format of its own.',
  attributes: {
    property: required(text, 'The property to set.'),
    pattern: required(text, "A pattern of Java's `SimpleDateFormat`."),
    timezone: optional(text, 'The time zone. The default is the local one.'),
    locale: optional(text, '`language,country,variant`. The default is US English.'),
    offset: optional(integer, 'What to add to the time.', 0),
    unit: optional(
      oneOf('millisecond', 'second', 'minute', 'hour', 'day', 'week', 'month', 'year'),
      'The unit of `offset`.',
      'day',
    ),
  },
  evaluate: (input): StampFormat => input,
})

export const tstamp = task({
  name: 'tstamp',
  summary:
    'Sets `DSTAMP`, `TSTAMP` and `TODAY` from the clock, or from `SOURCE_DATE_EPOCH`, `ant.tstamp.now.iso` or `ant.tstamp.now`.',
  example:
    '<tstamp><format property="day" pattern="EEE"/></tstamp><not><equals arg1="${day}" arg2="Fri"/></not>',
  attributes: { prefix: optional(text, 'A prefix for the property names.') },
  children: { formats: many(format, 'More properties.') },
  async evaluate({ prefix, formats }, { project }) {
    const { timeStamps } = await import('./time-stamps.js')
    const start = prefix?.replace(/\.?$/, '.') ?? ''
    for (const [name, value] of timeStamps(formats, project)) project.properties.set(start + name, value)
  },
})
