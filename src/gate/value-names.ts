import { GateError } from '../support/errors.js'
import type { Body, Entry } from '../syntax/parse.js'
import { type Element, partsOfElement, sourceTextOf, SYNTAX } from '../syntax/tree.js'
import { MAX_DEPTH } from '../support/limits.js'

const TAKEN = ['env', 'github', 'runner', 'true', 'false', 'null', 'and', 'or', 'xor', 'not']

/** The first words of the names in an expression, less the parameters of its lambdas. */
function rootsIn(element: Element): string[] {
  // So that a value's name in single quotes can be told from other text.
  if (element.constant)
    return Array.from(element.constant.text.matchAll(/\$\{([\w-]+)/g), ([, root = '']) => root)
  const inner = partsOfElement(element).flatMap(rootsIn)
  if (element.name === SYNTAX.lambda) return inner.filter((root) => root !== element.text)
  // isset() takes its name with or without quotes.
  const asked = element.name.toLowerCase() === 'isset' ? element.children[0]?.constant?.text : undefined
  const name = asked ?? element.dottedName
  return name === undefined ? inner : [name.replace(/\..*/s, ''), ...inner]
}

/** Those of the value entries that a body names. In XML any word may be the name of a property. */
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

/** A value's name must be free, and no value may need itself. */
export function checkValues(
  entries: Entry[],
  uses: ReadonlyMap<string, string[]>,
  given: ReadonlyMap<string, string>,
): void {
  const cleared = new Set<string>()
  const visit = (name: string, chain: string[], entry: Entry): void => {
    if (cleared.has(name)) return
    if (chain.includes(name)) {
      const circle = [...chain.slice(chain.indexOf(name)), name].join(' → ')
      throw new GateError(`the value ${name} is defined in a circle: ${circle}`, entry)
    }
    if (chain.length >= MAX_DEPTH)
      throw new GateError(`values refer to each other deeper than the limit of ${MAX_DEPTH} levels`, entry)
    for (const used of uses.get(name) ?? []) visit(used, [...chain, name], entry)
    cleared.add(name)
  }
  for (const entry of entries) {
    const { name } = entry
    if (TAKEN.includes(name)) throw new GateError(`a value cannot be named ${name}`, entry)
    // Values alone pass, so a slip for == would pass too.
    if (given.has(name) || name === 'basedir')
      throw new GateError(
        `${name} is already a property; type == to compare it, or give the value another name`,
        entry,
      )
    visit(name, [], entry)
  }
}
