import { NUMBER, type Type } from '../../engine/model/types.js'
import { literalText } from '../../engine/declaring/call.js'
import { WEEKDAYS } from './weekdays.js'
import { optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'

const WEEKDAY: Type = {
  name: 'weekday',
  kinds: ['weekday'],
  members: WEEKDAYS,
  validate: async (text) => (await import('./moment.js')).dayOf(text),
  read: async (text) => (await import('./moment.js')).weekdayOf(text),
}

const fields: Record<string, Type> = {}

export const MOMENT: Type = {
  name: 'moment',
  kinds: ['moment'],
  fields,
  validate: async (text) => new (await import('./moment.js')).Moment(0, 'UTC').compareTo(text),
  read: async (text, { zone }) =>
    (await import('./moment.js')).momentAt(text, typeof zone === 'string' ? zone : 'UTC'),
}

Object.assign(fields, {
  date: MOMENT,
  year: NUMBER,
  month: NUMBER,
  day: NUMBER,
  weekday: WEEKDAY,
  hour: NUMBER,
  minute: NUMBER,
})

const zone = searchTerm<string>({
  ...text,
  async check(argument) {
    const name = literalText(argument)
    if (name) new (await import('./moment.js')).Moment(0, name)
  },
})

export const now = valueFunction({
  name: 'now',
  summary: 'The current time, which can be compared with ISO dates and times. A date matches its whole day.',
  example: "now(zone='Europe/Berlin').weekday != 'Friday' and now() < '2099-12-20'",
  gives: MOMENT,
  attributes: { zone: optional(zone, 'A time zone, such as `Europe/Berlin`.', 'UTC') },
  positional: ['zone'],
  async evaluate({ zone }) {
    const { Moment } = await import('./moment.js')
    return new Moment(Date.now(), zone)
  },
})
