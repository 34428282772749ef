import { checkRelation } from '../comparing/checking.js'
import { literalText } from '../../engine/declaring/call.js'
import { DOUBLED_BACKSLASH, halveBackslashes, regexText } from '../../java/regex/attribute.js'
import { checkPathAsText, doubtOtherStream, isFileName, searchedText } from './searching.js'
import { flag, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { maybe } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { regexp } from '../../resources/single/regexp.js'

export const matches = condition({
  name: 'matches',
  adviceAsValue: 'for what it found, write match(…)',
  summary: 'A Java regular expression is found somewhere in a text.',
  example: "matches(github.ref_name, '^v\\d+\\.\\d+\\.\\d+$')",
  pure: true,
  isFoldable: true,
  exactCase: true,
  attributes: {
    string: required(searchedText, 'The text to look in.'),
    pattern: optional(regexText, 'The regular expression.'),
    casesensitive: optional(flag, 'Whether letter case counts.', true),
    multiline: optional(flag, 'Whether `^` and `$` match at every line.', false),
    singleline: optional(flag, 'Whether `.` matches a line end too.', false),
  },
  positional: ['string', 'pattern'],
  children: { regexp: maybe(regexp, 'The regular expression, in place of `pattern`.') },
  async check(call) {
    const [subject, pattern] = [call.argument('string'), literalText(call.argument('pattern'))]
    // Takes the literal prefix of an anchored pattern, without a last character that a quantifier makes optional.
    const start = /^\^([\w/-]+)(?![?*{])[^|]*$/.exec(pattern ?? '')?.[1]
    const written = call.argument('pattern')
    if (subject && written && start && !call.argument('casesensitive'))
      checkRelation(subject, { ...written, value: undefined, start, literal: undefined }, 'startsWith', call)
    const name = literalText(subject)
    if (!subject || !name || !pattern || !isFileName(name)) return
    const { fits } = await import('../../java/regex/for-element.js')
    // A pattern with an escaped dot or a final `$` is probably meant for the file name.
    checkPathAsText(
      subject,
      call,
      /\\\.|\$$/.test(pattern) || fits(name, pattern, call.element, { caseInsensitive: true }),
    )
  },
  async evaluate(
    { string: subject, pattern: written, regexp, casesensitive, multiline, singleline },
    context,
  ) {
    const string = subject.text
    const pattern = written ?? regexp?.pattern
    if (pattern === undefined) throw new GateError('matches needs a pattern, or a nested regexp')
    if (written !== undefined && regexp)
      throw new GateError('matches takes a pattern or a nested regexp, not both')
    const { fits, regexFor } = await import('../../java/regex/for-element.js')
    const flags = { caseInsensitive: !casesensitive, multiline, singleline }
    const regex = regexFor(pattern, context, regexp ? undefined : 'pattern', flags)
    const holds = regex.test(string)
    if (!holds && context.element.syntax === 'expression') {
      doubtOtherStream(subject.value, (text) => regex.test(text), context)
      if (
        !context.formOf('multiline') &&
        /[$^]/.test(pattern) &&
        string.includes('\n') &&
        fits(string, pattern, context.element, { ...flags, multiline: true })
      )
        context.doubt(
          `a line fits ${quote(pattern)}, but ^ and $ mean the whole text; add multiline=true, or multiline=false if that is meant`,
        )
      else if (
        halveBackslashes(pattern) !== pattern &&
        !string.includes('\\') &&
        fits(string, halveBackslashes(pattern), context.element, flags)
      )
        context.doubt(`${DOUBLED_BACKSLASH}; write ${quote(halveBackslashes(pattern))}`)
    }
    return verdict(holds, `${quote(string)} ${holds ? 'fits' : 'does not fit'} the pattern ${quote(pattern)}`)
  },
})
