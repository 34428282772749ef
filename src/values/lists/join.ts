import { conditionAsValueMessage } from '../../engine/validating/bind.js'
import { TEXT } from '../../engine/model/types.js'
import { asText } from '../../engine/model/reading.js'
import { itemsOf } from '../../engine/model/fields.js'
import { anyValue, optional, required, text, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { withinExpansionLimit } from '../text/limit.js'

export const join = valueFunction({
  name: 'join',
  summary: 'The items of a list as one text.',
  example: "join(github.event.pull_request.labels.*.name, ' ') == 'bug hold'",
  gives: TEXT,
  pure: true,
  derivesFromArguments: true,
  attributes: {
    list: required(usedAs('carried', anyValue), 'The list. A text is given back as it is.'),
    separator: optional({ ...text, takesCondition: true }, 'What goes between the items.', ','),
  },
  positional: ['list', 'separator'],
  check(call) {
    const list = call.operand('list')
    if (list.condition)
      call.report('wrong-type', conditionAsValueMessage(list.label, 'a list', list.condition.advice), list)
  },
  evaluate({ list, separator }) {
    const texts = (itemsOf(list) ?? [list]).map(asText)
    return withinExpansionLimit(texts, texts.length * separator.length).join(separator)
  },
})
