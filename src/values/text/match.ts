import { orAbsent, TEXT } from '../../engine/model/types.js'
import { regexText } from '../../java/regex/attribute.js'
import { Absent } from '../../engine/model/absent.js'
import { flag, optional, required, inputText } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { labelOfValue } from '../../syntax/tree.js'

export const match = valueFunction({
  name: 'match',
  summary:
    "The first group of a regular expression's match, or the whole match if it has no group. Absent if there is no match, or the group did not match.",
  example: "match(read('app/__init__.py'), '__version__ = \"(.*)\"') == '1.4.0'",
  gives: orAbsent(TEXT),
  pure: true,
  derivesFromArguments: true,
  attributes: {
    text: required(inputText, 'The text to look in.'),
    pattern: required(regexText, 'A Java regular expression.'),
    casesensitive: optional(flag, 'Whether letter case counts.', true),
    multiline: optional(flag, 'Whether `^` and `$` match at every line.', true),
  },
  positional: ['text', 'pattern'],
  async evaluate({ text, pattern, casesensitive, multiline }, context) {
    const { regexFor } = await import('../../java/regex/for-element.js')
    const groups = regexFor(pattern, context, 'pattern', { caseInsensitive: !casesensitive, multiline }).exec(
      text,
    )
    const { element } = context
    return (
      groups?.[Math.min(groups.length - 1, 1)] ??
      new Absent({ asked: labelOfValue(element), from: 'result', at: element.at })
    )
  },
})
