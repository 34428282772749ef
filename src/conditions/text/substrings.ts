import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { isFromEvent, itemsOf } from '../../engine/model/fields.js'
import { asText } from '../../engine/model/reading.js'
import { isList, RichValue, type Value } from '../../engine/model/value.js'
import {
  type AttributeType,
  flag,
  optional,
  required,
  searchTerm,
  text,
} from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition } from '../../engine/declaring/definition.js'
import { reportAbsent, doubtEmptySearch } from '../../engine/declaring/use.js'
import { quote } from '../../support/wording.js'
import { findItem } from '../comparing/membership.js'
import { CASE_ADVICE, doubtCase, sideOf } from '../comparing/equality.js'
import { checkMembership, checkRelation } from '../comparing/checking.js'
import { Absent } from '../../engine/model/absent.js'
import { type Call, literalText } from '../../engine/declaring/call.js'
import { wordAround } from '../../engine/declaring/words.js'
import { checkPathAsText, doubtOtherStream, doubtPattern } from './searching.js'

type Method = 'includes' | 'startsWith' | 'endsWith'

const VERBS: Record<Method, [string, string]> = {
  includes: ['has', 'does not have'],
  startsWith: ['starts with', 'does not start with'],
  endsWith: ['ends with', 'does not end with'],
}

const traits = {
  pure: true,
  isFoldable: true,
  noDescription: true,
  positional: ['string' as const, 'substring' as const],
}
const casesensitive = optional(flag, 'Whether letter case counts.', true)

/** Tests that the match is a whole word, since nobody who looks for 'wip' means 'swipe'. */
function isWordIn(method: Method, text: string, word: string): boolean {
  const part = {
    includes: text,
    startsWith: text.slice(0, word.length + 1),
    endsWith: text.slice(-word.length - 1),
  }
  return wordAround(part[method].toLowerCase(), word.toLowerCase()) === undefined
}

function checkSearch(method: Method, call: Call): void {
  const [subject, part] = [call.argument('string'), call.argument('substring')]
  if (subject && part && !call.argument('casesensitive')) checkRelation(subject, part, method, call)
}

function search(
  method: Method,
  string: string,
  substring: string,
  exactCase: boolean,
  context: Context,
): Verdict {
  const isExact = string[method](substring)
  const isAlike = isExact || string.toLowerCase()[method](substring.toLowerCase())
  if (isAlike && !isExact && !context.formOf('casesensitive') && isWordIn(method, string, substring))
    doubtCase(string, substring, CASE_ADVICE, context)
  const holds = exactCase ? isExact : isAlike
  return verdict(holds, `${quote(string)} ${VERBS[method][holds ? 0 : 1]} ${quote(substring)}`)
}

const affix = (name: 'startsWith' | 'endsWith', summary: string, example: string) =>
  condition({
    ...traits,
    name,
    summary,
    example,
    attributes: {
      string: required(text, 'The text to look in.'),
      substring: required(searchTerm(text), 'The text to look for.'),
      casesensitive,
    },
    check: (call) => checkSearch(name, call),
    evaluate: (input, context) => search(name, input.string, input.substring, input.casesensitive, context),
  })

export const startsWith = affix(
  'startsWith',
  'A text starts with another.',
  "startsWith(github.ref, 'refs/tags/v')",
)
export const endsWith = affix(
  'endsWith',
  'A text ends with another.',
  "not endsWith(versionOf('pom.xml'), '-SNAPSHOT')",
)

/**
 * Whether the operand is a text or a list is known only after evaluation, so `contains` calls reportAbsent()
 * itself.
 */
const textOrItem: AttributeType<Value> = { name: 'text', use: 'carried', parse: (value) => value }

/** A single XML element counts as its text, and several count as a list. */
const isListed = (value: Value): boolean =>
  isList(value) || (value instanceof RichValue && (value.items?.().length ?? 1) !== 1)

export const contains = condition({
  ...traits,
  name: 'contains',
  summary: 'One text occurs in another, or a list has an item.',
  example: "contains(github.event.head_commit.message, '[deploy]')",
  attributes: {
    string: required(textOrItem, 'The text, or list, to look in.'),
    substring: required(textOrItem, 'The text, or item, to look for.'),
    casesensitive,
  },
  async check(call) {
    const [subject, part] = [call.argument('string'), call.argument('substring')]
    if (!subject || !part) return
    const { kinds } = subject.type
    if (!kinds.includes('text') && kinds.includes('list'))
      return checkMembership(part, subject, call, !call.argument('casesensitive'))
    if (!kinds.includes('list')) for (const operand of [subject, part]) await call.require(operand, 'text')
    checkSearch('includes', call)
    const [text = '', searchText = '\0'] = [subject, part].map(literalText)
    checkPathAsText(
      subject,
      call,
      text.toLowerCase().includes(searchText.toLowerCase()) || searchText.startsWith('.'),
    )
  },
  async evaluate({ string, substring, casesensitive }, context) {
    if (isListed(string)) {
      // An absent value may be compared with a list of literals. With a computed list it is a search term,
      // which must not be absent.
      if (substring instanceof Absent && !isFromEvent(substring) && context.formOf('string') !== 'literal')
        reportAbsent(substring, 'search', context, 'substring')
      const list = { ...sideOf(string, 'string', context), items: itemsOf(string) ?? [] }
      const exactCase = context.formOf('casesensitive') && casesensitive
      return findItem(sideOf(substring, 'substring', context), list, exactCase, context)
    }
    reportAbsent(string, 'text', context, 'string')
    reportAbsent(substring, 'search', context, 'substring')
    if (substring === '') doubtEmptySearch('substring', context)
    const found = search('includes', asText(string), asText(substring), casesensitive, context)
    if (found.holds) return found
    doubtOtherStream(string, (text) => text.includes(asText(substring)), context)
    await doubtPattern(asText(string), asText(substring), context)
    return found
  },
})
