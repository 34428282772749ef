import { anyValue, required, sought, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { asText } from '../../engine/answers/value.js'
import { labelOfValue, SYNTAX } from '../../syntax/tree.js'
import { fieldOf } from '../../engine/answers/fields.js'

export const field = valueFunction({
  name: SYNTAX.field,
  summary: 'A field of an object, or an item of a list.',
  hidden: true,
  pure: true,
  attributes: {
    owner: required(usedAs('carried', anyValue), 'The object or list.'),
    key: required(sought(anyValue), 'The name or index.'),
  },
  evaluate: ({ owner, key }, { element }) =>
    fieldOf(owner, typeof key === 'number' ? key : asText(key), {
      asked: labelOfValue(element),
      at: element.at,
    }),
})
