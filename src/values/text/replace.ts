import { required, sought, sourceText, text } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { withinExpansionLimit } from './limit.js'

export const replace = valueFunction({
  name: 'replace',
  summary: 'A text with every occurrence of one text replaced by another. Neither is a pattern.',
  example: "replace(github.ref_name, 'release/', '') == '1.4'",
  pure: true,
  derives: true,
  attributes: {
    text: required(sourceText, 'The text.'),
    from: required(sought(text), 'What to replace.'),
    to: required(text, 'What to put in its place.'),
  },
  positional: ['text', 'from', 'to'],
  evaluate({ text, from, to }) {
    const pieces = from === '' ? [text] : text.split(from)
    return withinExpansionLimit(pieces, (pieces.length - 1) * to.length).join(to)
  },
})
