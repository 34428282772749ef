import { listOf, TEXT } from '../../engine/model/types.js'
import { optional, required, searchTerm, inputText, text } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { MAX_TOKENS } from '../../support/limits.js'

export const split = valueFunction({
  name: 'split',
  summary: 'The pieces of a text, as a list. An empty text has none.',
  example: "split(github.ref_name, '/')[0] == 'release'",
  gives: listOf(TEXT),
  pure: true,
  derivesFromArguments: true,
  attributes: {
    text: required(inputText, 'The text.'),
    separator: optional(
      searchTerm(text),
      'The text between the pieces. If it is omitted or `\\n`, the text is split into lines.',
    ),
  },
  positional: ['text', 'separator'],
  evaluate({ text, separator = '\\n' }) {
    // Strings have no backslash escapes, but a user who writes '\n' here means a line end.
    const pieces = text === '' ? [] : text.split(separator === '\\n' ? /\r?\n/ : separator, MAX_TOKENS + 1)
    if (pieces.length > MAX_TOKENS)
      throw new GateError(`the text has more than the limit of ${MAX_TOKENS} pieces`)
    return pieces
  },
})
