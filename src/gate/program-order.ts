// Orders entries so that one which reads files or git begins after the programs in the entries above it have ended.
import type { Definition } from '../engine/declaring/definition.js'
import { type Node, nodesIn } from '../engine/declaring/node.js'
import type { Run } from '../engine/declaring/project.js'
import type { Registry } from '../engine/declaring/registry.js'
import { validateValue } from '../engine/validating/validate.js'
import { type Element, SYNTAX } from '../syntax/tree.js'
import type { Part } from './check-source.js'
import { findCycle, mapDependencies } from './dependencies.js'

/** One call of a function, with the names of its attributes in lower case. */
interface Use {
  definition: Definition
  keys: string[]
}

/** A block or a macro is bound only at run time, so XML elements are looked up by name. */
const usesInXml = ({ name, attributes, children }: Element, registry: Registry): Use[] => [
  ...registry
    .named(name)
    .map((definition) => ({ definition, keys: attributes.map((each) => each.name.toLowerCase()) })),
  ...children.flatMap((child) => usesInXml(child, registry)),
]

/** Lists a node's descendants, including the expressions in `"${…}"`, which are otherwise bound only at run time. */
const withEmbedded = (node: Node, run: Run): Node[] =>
  nodesIn(node).flatMap((each) => {
    const embedded = each.element.name === SYNTAX.hole && each.element.children[0]
    return embedded ? withEmbedded(validateValue(embedded, { ...run, onError: () => undefined }), run) : each
  })

const usesIn = ({ nodes, body }: Part, run: Run): Use[] => [
  ...nodes
    .flatMap((node) => withEmbedded(node, run))
    .map(({ definition, attributes }) => ({
      definition,
      keys: attributes.map(({ key }) => key.toLowerCase()),
    })),
  ...(body.syntax === 'xml' ? body.elements.flatMap((element) => usesInXml(element, run.registry)) : []),
]

function readsFiles({ definition, keys }: Use): boolean {
  const { readsFiles, needs, attributes } = definition
  if (readsFiles !== undefined) return readsFiles
  if (needs?.checkout || needs?.permissions?.some(({ orCheckout }) => orCheckout)) return true
  // A socket is not waited for, because its server may be the very program that is still running.
  return Object.entries(attributes).some(
    ([key, { type }]) =>
      type.names?.startsWith('file') && key !== 'socketPath' && keys.includes(key.toLowerCase()),
  )
}

/**
 * Maps each entry to the entries that it must wait for. An explicit reference in the other direction takes
 * precedence.
 */
export function orderAfterPrograms(parts: Part[], run: Run): Map<Part, string[]> {
  const nameOf = ({ entry }: Part): string => entry?.name ?? ''
  const uses = new Map(parts.length > 1 ? parts.map((part) => [nameOf(part), usesIn(part, run)]) : [])
  const runsProgram = (name: string): boolean =>
    uses.get(name)?.some(({ definition }) => definition.runs === 'program') ?? false
  if (![...uses.keys()].some(runsProgram)) return new Map()

  const byName = new Map(parts.map((part) => [nameOf(part), part]))
  /** Lists an entry and the value entries that it uses, directly or not, since the entry evaluates those too. */
  const withValues = (part: Part): string[] => {
    const names = new Set([nameOf(part)])
    for (const name of names) for (const used of byName.get(name)?.values ?? []) names.add(used)
    return [...names]
  }
  const dependencies = mapDependencies(parts)
  const above = new Set<string>()
  const own = new Map<string, string[]>()
  for (const part of parts) {
    const name = nameOf(part)
    if (uses.get(name)?.some(readsFiles)) {
      const programs = [...above].filter((program) => !findCycle(name, program, dependencies))
      dependencies.get(name)?.push(...programs)
      own.set(name, programs)
    }
    for (const program of withValues(part).filter(runsProgram)) above.add(program)
  }
  return new Map(
    parts.map((part) => [part, [...new Set(withValues(part).flatMap((name) => own.get(name) ?? []))]]),
  )
}
