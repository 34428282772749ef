import { optional, sought, text } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'

export const now = valueFunction({
  name: 'now',
  summary:
    'The present moment, which compares with ISO dates and times; a date stands for its whole day. Its fields are `date`, `year`, `month`, `day`, `weekday`, `hour` and `minute`.',
  example: "now(zone='Europe/Berlin').weekday != 'Friday' and now() < '2099-12-20'",
  attributes: { zone: optional(sought(text), 'A time zone, such as `Europe/Berlin`.', 'UTC') },
  positional: ['zone'],
  async evaluate({ zone }) {
    const { Moment } = await import('./moment.js')
    return new Moment(Date.now(), zone)
  },
})
