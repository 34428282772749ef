import { TEXT } from '../../engine/model/types.js'
import { asText } from '../../engine/model/reading.js'
import { optional, required, variadicValues, text } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { plural } from '../../support/wording.js'
import { withinExpansionLimit } from './limit.js'

export const format = valueFunction({
  name: 'format',
  summary:
    "A text with values in place of `{0}`, `{1}` and so on, as in GitHub's expressions. `{{` and `}}` are literal braces.",
  example: "github.ref == format('refs/heads/{0}', github.event.repository.default_branch)",
  gives: TEXT,
  pure: true,
  derivesFromArguments: true,
  attributes: {
    text: required({ ...text, takesCondition: true }, 'The text.'),
    values: optional(variadicValues, 'The values.', []),
  },
  positional: ['text', 'values'],
  evaluate({ text, values }) {
    const fill = (piece: string, index: number): string => {
      if (index % 2 === 0) return piece
      if (piece === '{{' || piece === '}}') return piece.charAt(0)
      const value = piece.length > 1 ? values[Number(piece.slice(1, -1))] : undefined
      if (value !== undefined) return asText(value)
      const cause =
        piece.length > 1
          ? `${piece}, but only ${plural(values.length, 'value')}`
          : `a lone ${piece}; write it twice`
      throw new GateError(`format() has ${cause}`, { attribute: 'text' })
    }
    return withinExpansionLimit(text.split(/(\{\{|\}\}|\{\d+\}|[{}])/).map(fill)).join('')
  },
})
