import { anyValue, required } from '../../engine/attributes.js'
import { valueFunction } from '../../engine/definition.js'
import { asText, fieldOf } from '../../engine/value.js'
import { SYNTAX } from '../../syntax/tree.js'

export const field = valueFunction({
  name: SYNTAX.field,
  summary: 'A field of an object, or an item of a list.',
  hidden: true,
  pure: true,
  attributes: {
    owner: required(anyValue, 'The object or list.'),
    key: required(anyValue, 'The name or index.'),
  },
  evaluate: ({ owner, key }) => fieldOf(owner, typeof key === 'number' ? key : asText(key)),
})
