import { asJson } from '../../engine/model/json.js'
import { DATA, TEXT } from '../../engine/model/types.js'
import { NULL } from '../../engine/model/absent.js'
import { anyValue, required, text } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { GateError, messageOf } from '../../support/errors.js'
import { parseJson } from '../data/formats/json.js'

export const fromJSON = valueFunction({
  name: 'fromJSON',
  summary: 'The data in a JSON text.',
  example: 'contains(fromJSON(\'["push", "schedule"]\'), github.event_name)',
  gives: DATA,
  pure: true,
  derivesFromArguments: true,
  attributes: { text: required({ ...text, takesCondition: true }, 'The text.') },
  positional: ['text'],
  async evaluate({ text }) {
    try {
      return text.trim() === 'null' ? NULL : await Promise.resolve(parseJson(text))
    } catch (error) {
      throw new GateError(`the text of fromJSON() is not valid JSON: ${messageOf(error)}`, {
        attribute: 'text',
      })
    }
  },
})

export const toJSON = valueFunction({
  name: 'toJSON',
  summary: 'A value as JSON, indented as GitHub does it.',
  example: "contains(toJSON(github.event.commits), '[deploy]')",
  gives: TEXT,
  pure: true,
  derivesFromArguments: true,
  attributes: { value: required(anyValue, 'The value.') },
  positional: ['value'],
  evaluate: ({ value }) => asJson(value, 2),
})
