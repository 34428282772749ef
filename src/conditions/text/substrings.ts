import { type Finding, finding } from '../../engine/answers/explanation.js'
import { itemsOf } from '../../engine/answers/fields.js'
import { asText, isList, RichValue, type Value } from '../../engine/answers/value.js'
import {
  type AttributeType,
  flag,
  optional,
  required,
  sought,
  text,
} from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition } from '../../engine/declaring/definition.js'
import { admit, doubtEmptySearch } from '../../engine/declaring/use.js'
import { quote } from '../../support/wording.js'
import { findItem } from '../comparing/membership.js'
import { CASE_ADVICE, doubtCase, sideOf } from '../comparing/pair.js'

type Method = 'includes' | 'startsWith' | 'endsWith'

const VERBS: Record<Method, [string, string]> = {
  includes: ['has', 'does not have'],
  startsWith: ['starts with', 'does not start with'],
  endsWith: ['ends with', 'does not end with'],
}

const traits = { pure: true, noDescription: true, positional: ['string' as const, 'substring' as const] }
const casesensitive = optional(flag, 'Whether letter case counts.', true)

function search(
  method: Method,
  string: string,
  substring: string,
  exactCase: boolean,
  context: Context,
): Finding {
  const isExact = string[method](substring)
  const isAlike = isExact || string.toLowerCase()[method](substring.toLowerCase())
  if (isAlike && !isExact && !context.written('casesensitive'))
    doubtCase(string, substring, CASE_ADVICE, context)
  const holds = exactCase ? isExact : isAlike
  return finding(holds, `${quote(string)} ${VERBS[method][holds ? 0 : 1]} ${quote(substring)}`)
}

const affix = (name: 'startsWith' | 'endsWith', summary: string, example: string) =>
  condition({
    ...traits,
    name,
    summary,
    example,
    attributes: {
      string: required(text, 'The text to look in.'),
      substring: required(sought(text), 'The text to look for.'),
      casesensitive,
    },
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

/** Whether it is text or a list shows only when it has been evaluated, so `contains` admits both itself. */
const textOrItem: AttributeType<Value> = { name: 'text', use: 'carried', parse: (value) => value }

/** One XML element is its text, and several are a list. */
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
  evaluate({ string, substring, casesensitive }, context) {
    if (isListed(string)) {
      const list = { ...sideOf(string, 'string', context), items: itemsOf(string) ?? [] }
      const exactCase = context.written('casesensitive') && casesensitive
      return findItem(sideOf(substring, 'substring', context), list, exactCase, context)
    }
    admit(string, 'text', context, 'string')
    admit(substring, 'sought', context, 'substring')
    if (substring === '') doubtEmptySearch('substring', context)
    return search('includes', asText(string), asText(substring), casesensitive, context)
  },
})
