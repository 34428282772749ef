import { asText } from '../../engine/answers/value.js'
import { itemsOf } from '../../engine/answers/fields.js'
import { anyValue, optional, required, text, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { withinExpansionLimit } from '../text/limit.js'

export const join = valueFunction({
  name: 'join',
  summary: 'The items of a list as one text.',
  example: "join(github.event.pull_request.labels.*.name, ' ') == 'bug hold'",
  pure: true,
  derives: true,
  attributes: {
    list: required(usedAs('carried', anyValue), 'The list. A text is given back as it is.'),
    separator: optional({ ...text, takesCondition: true }, 'What goes between the items.', ','),
  },
  positional: ['list', 'separator'],
  evaluate({ list, separator }) {
    const texts = (itemsOf(list) ?? [list]).map(asText)
    return withinExpansionLimit(texts, texts.length * separator.length).join(separator)
  },
})
