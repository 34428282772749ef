// What may be typed at a place in an expression.
import { quoted } from '../engine/declaring/call.js'
import type { Definition } from '../engine/declaring/definition.js'
import { CONDITION, VALUE } from '../engine/declaring/kinds.js'
import { LITERAL_WORDS, OPERATOR_WORDS } from '../syntax/expression/tokens.js'
import type { Cursor } from './cursor.js'
import {
  acceptedIn,
  attributeNamed,
  attributeSuggestions,
  definitionsFor,
  definitionsNamed,
  definitionSuggestion,
} from './declarations.js'
import {
  argumentName,
  currentItem,
  type ExpressionPlace,
  type Group,
  lambdaParameter,
  lastOperand,
  textOf,
  type Token,
} from './expression-scanner.js'
import { fieldsAfter, type Lambda, namesAt, typeOf } from './names.js'
import type { Suggestion } from './suggestion.js'

const SPELLING = { syntax: 'expression', namespace: '' } as const

/** What the innermost group's function can mean. A nested name depends on the calls around it. */
export const definitionsOfCall = (groups: Group[]): Definition[] =>
  groups.reduce<Definition[]>(
    (outer, { callee }) =>
      callee ? definitionsNamed({ ...SPELLING, name: callee }, [...acceptedIn(outer), VALUE, CONDITION]) : [],
    [],
  )

/** The attribute that each argument of a call gives: by its name, or else by its position. */
export function attributesOfArguments({ items }: Group, definition: Definition): (string | undefined)[] {
  const named = items.map((item) => argumentName(item)?.toLowerCase())
  const free = definition.positional.filter((key) => !named.includes(key.toLowerCase()))
  return items.map((item) => {
    const name = argumentName(item)
    if (name !== undefined || lambdaParameter(item)) return name
    return definition.attributes[free[0] ?? '']?.type.variadic ? free[0] : free.shift()
  })
}

function lambdasIn(groups: Group[]): (Lambda & { start: number })[] {
  return groups.flatMap((group) => {
    const [parameter, list = []] = [lambdaParameter(currentItem(group)), group.items[0]]
    if (!parameter) return []
    return {
      parameter: parameter.text,
      start: parameter.start,
      list: textOf(list.slice(argumentName(list) ? 2 : 0)),
    }
  })
}

/** The other side of the `==`, `!=` or `in [` that the cursor follows. */
function comparedOperand(groups: Group[]): Token[] {
  const tokens = currentItem(groups.at(-1))
  if (['==', '!='].includes(tokens.at(-1)?.text ?? '')) return lastOperand(tokens.slice(0, -1))
  const outer = currentItem(groups.at(-2))
  if (tokens.length > 0 || groups.at(-1)?.opener !== '[' || outer.at(-1)?.text !== 'in') return []
  return lastOperand(outer.slice(0, outer.at(-2)?.text === 'not' ? -2 : -1))
}

/** The texts of a closed set, where the cursor is at a value that is compared with one or is given as one. */
async function membersAt(groups: Group[], cursor: Cursor): Promise<readonly string[]> {
  const compared = comparedOperand(groups)
  if (compared.length > 0) return (await typeOf(textOf(compared), lambdasIn(groups), cursor)).members ?? []
  const group = groups.at(-1) as Group
  const tokens = currentItem(group)
  if (tokens.length > (argumentName(tokens) ? 2 : 0)) return []
  return definitionsOfCall(groups).flatMap((definition) => {
    const name = attributesOfArguments(group, definition).at(-1) ?? ''
    return attributeNamed([definition], name)?.type.members ?? []
  })
}

async function parameterSuggestions(groups: Group[], cursor: Cursor): Promise<Suggestion[]> {
  const lambdas = lambdasIn(groups)
  const suggestions: Suggestion[] = []
  for (const [index, { parameter, start }] of lambdas.entries()) {
    const { name } = await typeOf(parameter, lambdas.slice(0, index + 1), cursor)
    const at = { source: cursor.source, offset: start }
    suggestions.unshift({ label: parameter, kind: 'variable', detail: name, at })
  }
  return suggestions
}

const keywords = (words: string[]): Suggestion[] => words.map((label) => ({ label, kind: 'keyword' }))

async function operandSuggestions(groups: Group[], cursor: Cursor): Promise<Suggestion[]> {
  const group = groups.at(-1) as Group
  const calls = currentItem(group).length === 0 ? definitionsOfCall(groups) : []
  const earlier = { ...group, items: group.items.slice(0, -1) }
  const given = calls.flatMap((call) => attributesOfArguments(earlier, call).flatMap((name) => name ?? []))
  const functions = definitionsFor([...acceptedIn(calls), VALUE, CONDITION], SPELLING)
  return [
    ...attributeSuggestions(calls, given, 'expression'),
    ...(await parameterSuggestions(groups, cursor)),
    ...(await namesAt(cursor)),
    ...functions
      .filter(({ name }) => !OPERATOR_WORDS.includes(name))
      .map((definition) => definitionSuggestion(definition, 'function')),
    ...keywords(['not', ...LITERAL_WORDS]),
  ]
}

export async function suggestInExpression(
  { groups, isInString }: ExpressionPlace,
  cursor: Cursor,
): Promise<Suggestion[]> {
  const tokens = currentItem(groups.at(-1))
  const members = (await membersAt(groups, cursor)).map((label): Suggestion => ({ label, kind: 'member' }))
  if (isInString) return members
  if (tokens.at(-1)?.shape === '.') {
    const owner = lastOperand(tokens.slice(0, -1))
    return owner.length > 0 ? fieldsAfter(textOf(owner), lambdasIn(groups), cursor) : []
  }
  if (lastOperand(tokens).length > 0)
    return keywords(OPERATOR_WORDS.filter((word) => word !== 'else' || groups.length === 1))
  return [
    ...members.map((member) => ({ ...member, snippet: quoted(member.label) })),
    ...(await operandSuggestions(groups, cursor)),
  ]
}
