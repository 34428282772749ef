import { flag, optional, required, sought, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { maybe } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { regexp } from '../../resources/single/regexp.js'

export const matches = condition({
  name: 'matches',
  insteadAsValue: 'for what it found, write match(…)',
  summary: 'A Java regular expression is found somewhere in a text.',
  example: "matches(github.ref_name, '^v\\d+\\.\\d+\\.\\d+$')",
  pure: true,
  exactCase: true,
  attributes: {
    string: required(text, 'The text to look in.'),
    pattern: optional(sought(text), 'The regular expression.'),
    casesensitive: optional(flag, 'Whether letter case counts.', true),
    multiline: optional(flag, 'Whether `^` and `$` hold at every line.', false),
    singleline: optional(flag, 'Whether `.` matches a line end too.', false),
  },
  positional: ['string', 'pattern'],
  children: { regexp: maybe(regexp, 'The regular expression, in place of `pattern`.') },
  async evaluate({ string, pattern: written, regexp, casesensitive, multiline, singleline }, context) {
    const pattern = written ?? regexp?.pattern
    if (pattern === undefined) throw new GateError('matches needs a pattern, or a nested regexp')
    if (written !== undefined && regexp)
      throw new GateError('matches takes a pattern or a nested regexp, not both')
    const { regexFor } = await import('../../java/regex/for-element.js')
    const flags = { caseInsensitive: !casesensitive, multiline, singleline }
    const regex = regexFor(pattern, context, regexp ? undefined : 'pattern', flags)
    const holds = regex.test(string)
    return finding(holds, `${quote(string)} ${holds ? 'fits' : 'does not fit'} the pattern ${quote(pattern)}`)
  },
})
