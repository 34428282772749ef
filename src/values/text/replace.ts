import { TEXT } from '../../engine/model/types.js'
import { flag, optional, required, searchTerm, inputText, text } from '../../engine/declaring/attributes.js'
import { literalText, placeOfValue } from '../../engine/declaring/call.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { checkRegex } from '../../java/regex/attribute.js'
import { GateError } from '../../support/errors.js'
import { withinExpansionLimit } from './limit.js'

/**
 * Matches an anchor next to a word, a class such as `\d`, or a repeated `[…]`. A lone `^`, `$` or `.*` does
 * not count, since version ranges have those.
 */
const LIKE_A_PATTERN = /^\^[A-Za-z([\\]|[\w)\]*+?]\$$|\\[dsw](?![A-Za-z])|\[[^\]]+\][*+]/

export const replace = valueFunction({
  name: 'replace',
  summary: 'A text with every occurrence of one text, or with `regex` of a pattern, replaced.',
  example: "replace(github.ref_name, 'release/', '') == '1.4'",
  gives: TEXT,
  pure: true,
  derivesFromArguments: true,
  attributes: {
    text: required(inputText, 'The text.'),
    from: required(searchTerm(text), 'What to replace.'),
    to: required(
      text,
      'What to put in its place. With `regex`, `$1` or `\\1` is the first group, and `$$` a dollar sign.',
    ),
    regex: optional(
      flag,
      'Whether `from` is a Java regular expression, in which `^` and `$` match at every line.',
      false,
    ),
  },
  positional: ['text', 'from', 'to'],
  async check(call) {
    const [from, regex] = [call.operand('from'), call.argument('regex')]
    if (regex?.value === 'true') await checkRegex(from, call)
    if (regex || !LIKE_A_PATTERN.test(literalText(from) ?? '')) return
    const message = `${from.label} is replaced as it is, and not as a pattern; add regex=true, or regex=false if that is meant`
    call.report('pattern-as-text', message, placeOfValue(from))
  },
  async evaluate({ text, from, to, regex }, context) {
    if (from === '') return text
    if (!regex) {
      const pieces = text.split(from)
      return withinExpansionLimit(pieces, (pieces.length - 1) * to.length).join(to)
    }
    const { regexFor } = await import('../../java/regex/for-element.js')
    let length = text.length
    const fill = (groups: readonly (string | undefined)[]): string => {
      const filled = to.replace(/\$\$|[$\\]\d/g, (written) => {
        const name = written.slice(1)
        if (Number(name) >= groups.length)
          throw new GateError(`${written} is put in, but the pattern has no such group`, { attribute: 'to' })
        return name === '$' ? name : (groups[Number(name)] ?? '')
      })
      withinExpansionLimit([], (length += filled.length))
      return filled
    }
    return regexFor(from, context, 'from', { multiline: true }).replace(text, fill, true)
  },
})
