import { type Needs, PULL_REQUEST_EVENTS } from '../engine/declaring/needs.js'
import {
  type AttributeType,
  integer,
  oneOf,
  optional,
  searchTerm,
  textType,
} from '../engine/declaring/attributes.js'
import { asText } from '../engine/model/reading.js'
import { isList, RichValue, type Value } from '../engine/model/value.js'
import { suggest } from '../support/nearest.js'
import { GateError } from '../support/errors.js'
import { quote } from '../support/wording.js'

/** Neither part may be `.` or `..`, which would change the path of a request. */
export const isRepositoryName = (text: string): boolean => /^[\w-][\w.-]*\/(?!\.\.?$)[\w.-]+$/.test(text)

/** Applies the rules of `git check-ref-format`. */
export const isRefName = (text: string): boolean =>
  !/^$|^@$|[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/\/|^[/.]|\/\.|[/.]$|\.lock(\/|$)/u.test(text)

const empty = (): GateError => new GateError('it is empty; is a variable not set?')

const validatedText = (
  name: string,
  isValid: (text: string) => boolean,
  wanted: string,
): AttributeType<string> =>
  searchTerm(
    textType(name, (text) => {
      if (text.trim() === '') throw empty()
      if (!isValid(text)) throw new GateError(`${quote(text)} is not ${wanted}`)
      return text
    }),
  )

export const nonEmptyText = validatedText('text', () => true, 'text')

export const refName = validatedText('ref', isRefName, 'a possible name of a branch, tag or commit')

/** A ref with an optional ancestor suffix, as in `HEAD~1`. */
export const revision = validatedText(
  'ref',
  (text) => isRefName(text.replace(/([~^]\d*){1,20}$/, '')),
  'a possible name of a branch, tag or commit',
)

/** Splits at line ends, and at commas outside brackets: `test (linux, 20)` is one name. */
export function splitItems(text: string): string[] {
  const items: string[] = []
  for (const line of text.split('\n')) {
    let [depth, start] = [0, 0]
    for (const { 0: mark, index } of line.matchAll(/[(){}[\],]/g)) {
      if (mark !== ',') depth = Math.max(depth + ('({['.includes(mark) ? 1 : -1), 0)
      else if (depth === 0) {
        items.push(line.slice(start, index))
        start = index + 1
      }
    }
    items.push(line.slice(start))
  }
  return items.map((item) => item.trim()).filter(Boolean)
}

/** The names in a JSON list, as `toJSON` writes one. */
function jsonNames(text: string): string[] | undefined {
  if (!/^\s*\[\s*["\]]/.test(text)) return undefined
  try {
    return (JSON.parse(text) as Value[]).map(asText)
  } catch {
    return undefined
  }
}

function namesIn(value: Value | null): string[] {
  const items = value instanceof RichValue ? value.items?.() : value !== null && isList(value) && value
  return items ? items.flatMap(namesIn) : (jsonNames(asText(value)) ?? [asText(value)])
}

/**
 * Accepts several arguments or a list, whose items are not split. A single text is parsed as a JSON list, or else
 * split.
 */
export const nameList: AttributeType<string[]> = {
  name: 'list',
  variadic: true,
  parse(value) {
    const names = namesIn(value)
    return isList(value) || names[0] !== asText(value) ? names : names.flatMap(splitItems)
  },
}

/** A list of at least one name to search for. */
export const nonEmptyList: AttributeType<string[]> = searchTerm({
  ...nameList,
  parse(value, scope) {
    const names = nameList.parse(value, scope)
    if (names.length === 0 || names.some((name) => splitItems(name).length === 0)) throw empty()
    return names
  },
})

/** One or more words of a known set. */
export function wordList<const T extends string>(...choices: T[]): AttributeType<T[]> {
  const word = oneOf(...choices)
  return {
    ...nonEmptyList,
    parse: (value, scope) =>
      nonEmptyList.parse(value, scope).map((each) => {
        const similar = (choices as string[]).includes(each) ? '' : suggest(each, choices)
        if (similar) throw new GateError(`${quote(each)} is not one of the choices${similar}`)
        return word.parse(each, scope)
      }),
  }
}

export const wholeNumber = textType('integer', (text, scope) => {
  const number = integer.parse(text, scope)
  if (number < 0) throw new GateError(`${quote(text)} is below 0`)
  return number
})

export const repo = optional(
  validatedText('owner/name', isRepositoryName, 'a repository, written as owner/name'),
  'The repository, where it is not the current one.',
)

export const ref = optional(
  refName,
  "A branch, tag or commit. The default is the current commit, which on a pull request is the pull request's head.",
)

export const pr = optional(
  searchTerm(wholeNumber),
  'The number of the pull request, where it is not the current one.',
)

/** The review states that are decisions, as the API names them. */
export const DECISIONS = ['APPROVED', 'CHANGES_REQUESTED', 'DISMISSED'] as const

/** On these events, the pull request is looked up from the commit. */
const COMMIT_EVENTS = `
  push tag release schedule workflow_dispatch workflow_run check_suite check_run status deployment deployment_status
`
  .trim()
  .split(/\s+/)

export const labelNeeds: Needs = {
  permissions: [
    {
      permission: 'pull-requests: read',
      on: [...PULL_REQUEST_EVENTS, 'merge_group', ...COMMIT_EVENTS],
      without: ['pr'],
    },
    { permission: 'pull-requests: read', or: 'issues: read', on: ['issue_comment'], without: ['pr'] },
    { permission: 'pull-requests: read', with: 'pr' },
    { permission: 'issues: read', on: ['issues'], without: ['pr'] },
  ],
}

/** The needs of a function that tries the checkout before the API. */
export const historyNeeds: Needs = { permissions: [{ permission: 'contents: read', orCheckout: true }] }
