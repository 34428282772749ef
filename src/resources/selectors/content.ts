import { regexText } from '../../java/regex/attribute.js'
import { flag, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { quote } from '../../support/wording.js'
import { FILE_SELECTOR } from '../kinds.js'
import { exampleWith, createSelector } from './create-selector.js'

const casesensitive = optional(flag, 'Whether letter case matters.', true)

export const contains = define(FILE_SELECTOR, {
  name: 'contains',
  summary: 'Selects files with a line that contains a text. Folders are always selected.',
  example: "count(fileset('src', contains('DO NOT MERGE'))) == 0",
  attributes: {
    text: required(searchTerm(text), 'The text.'),
    casesensitive,
    ignorewhitespace: optional(flag, 'Whether spaces and tabs are ignored.', false),
    encoding: optional(text, 'The encoding of the files. UTF-8 by default.'),
  },
  positional: ['text'],
  async evaluate(search, { signal }) {
    const { hasText } = await import('./search.js')
    return createSelector(
      `a line with ${quote(search.text)}`,
      async (file) => search.text === '' || (await file.peek()).directory || hasText(file, search, signal),
    )
  },
})

export const containsregexp = define(FILE_SELECTOR, {
  name: 'containsregexp',
  summary:
    'Selects files with a line that contains a match of a Java regular expression. Folders are always selected.',
  example: exampleWith("containsregexp('^//# sourceMappingURL=')"),
  attributes: {
    expression: required(regexText, 'The regular expression.'),
    casesensitive,
    multiline: optional(flag, "Java's MULTILINE. Each line is still matched by itself.", false),
    singleline: optional(flag, "Java's DOTALL. Each line is still matched by itself.", false),
  },
  positional: ['expression'],
  async evaluate({ expression, casesensitive, multiline, singleline }, context) {
    const { hasMatchingLine } = await import('./search.js')
    const { regexFor } = await import('../../java/regex/for-element.js')
    const regex = regexFor(expression, context, 'expression', {
      caseInsensitive: !casesensitive,
      multiline,
      singleline,
    })
    return createSelector(
      `a line that matches ${quote(expression)}`,
      async (file) => (await file.peek()).directory || hasMatchingLine(file, regex, context.signal),
    )
  },
})
