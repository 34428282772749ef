import { GateError } from '../support/errors.js'
import { MAX_DEPTH } from '../support/limits.js'
import { rootsIn } from '../syntax/names.js'
import type { Body, Entry } from '../syntax/parse.js'
import { sourceTextOf } from '../syntax/tree.js'

const RESERVED_NAMES = ['env', 'github', 'runner', 'true', 'false', 'null', 'and', 'or', 'xor', 'not']

/** Returns the value entries that a body refers to. In XML, any word may be the name of a property. */
export function valuesUsedBy(body: Body, names: ReadonlySet<string>): string[] {
  if (names.size === 0) return []
  const roots =
    body.syntax === 'xml'
      ? body.elements.flatMap((element) => sourceTextOf(element).split(/[\s!-,./:-@[-^`{-~]+/))
      : rootsIn(body.element)
  return [...new Set([...roots, ...(body.message ? rootsIn(body.message) : [])])].filter((root) =>
    names.has(root),
  )
}

interface Dependent {
  entry?: Omit<Entry, 'body'>
  values: string[]
  checks: { name: string }[]
}

/** Maps each entry's name to the value entries and checks that it refers to. */
export const mapDependencies = (parts: Dependent[]): Map<string, string[]> =>
  new Map(
    parts.map(({ entry, values, checks }) => [
      entry?.name ?? '',
      [...values, ...checks.map(({ name }) => name)],
    ]),
  )

/** Sorts the value entries so that each follows those it uses. Reports reserved names and cycles. */
export function orderValues<T extends Dependent>(
  parts: T[],
  given: ReadonlyMap<string, string>,
  onError: (error: GateError) => void,
): T[] {
  const values = parts.filter(({ entry }) => entry?.isValue)
  const byName = new Map(values.map((part) => [part.entry?.name, part]))
  const ordered = new Set<T>()
  for (const first of values) {
    const { name, at } = first.entry as Entry
    const fail = (message: string, code: 'circle' | 'bad-name'): void =>
      onError(new GateError(message, { at, problem: { code } }))
    const visit = (part: T | undefined, chain: string[]): void => {
      if (!part?.entry || ordered.has(part)) return
      const own = part.entry.name
      if (chain.includes(own))
        return fail(
          `the value ${own} is defined in a circle: ${[...chain.slice(chain.indexOf(own)), own].join(' → ')}`,
          'circle',
        )
      if (chain.length >= MAX_DEPTH)
        return fail(`values refer to each other deeper than the limit of ${MAX_DEPTH} levels`, 'circle')
      for (const used of part.values) visit(byName.get(used), [...chain, own])
      ordered.add(part)
    }
    if (RESERVED_NAMES.includes(name)) fail(`a value cannot be named ${name}`, 'bad-name')
    // A source of only value entries passes, so typing = instead of == would pass too.
    else if (given.has(name) || name === 'basedir')
      fail(`${name} is already a property; type == to compare it, or give the value another name`, 'bad-name')
    visit(first, [])
  }
  return [...ordered]
}

/** Returns the shortest cycle that leads from the entry `from` through its dependency `to`, if there is one. */
export function findCycle(
  from: string,
  to: string,
  dependencies: ReadonlyMap<string, string[]>,
): string[] | undefined {
  const reachedFrom = new Map<string, string | undefined>([[to, undefined]])
  for (const name of reachedFrom.keys()) {
    if (name === from) break
    for (const next of dependencies.get(name) ?? []) if (!reachedFrom.has(next)) reachedFrom.set(next, name)
  }
  if (!reachedFrom.has(from)) return undefined
  const cycle: string[] = []
  for (let name: string | undefined = from; name !== undefined; name = reachedFrom.get(name))
    cycle.unshift(name)
  return [from, ...cycle]
}
