import { type ElementName, isCoreNamespace } from '../../syntax/tree.js'
import type { Definition } from './definition.js'
import { VALUE } from './kinds.js'

/** The definitions of this name stand in for any element of an antlib that has not been loaded yet. */
export const ANTLIB_ELEMENT = '(antlib)'
const FOREIGN_ANTLIB = /^antlib:(?!org\.apache\.(tools\.ant|ant\.antunit))/

function answersTo(definition: Definition, { name, namespace, syntax }: ElementName): boolean {
  if (syntax === 'expression') return true
  if (definition.exactCase && definition.name !== name) return false
  if (definition.namespace) return definition.namespace === namespace
  return isCoreNamespace(namespace) || definition.kind.namespace === namespace
}

/** The elements that exist. Several kinds may share a name, as `contains` and `size` do. */
export class Registry {
  private readonly byName = new Map<string, Definition[]>()

  /** Its own definitions come before those of `parent`. */
  constructor(
    definitions: Iterable<Definition> = [],
    private readonly parent?: Registry,
  ) {
    for (const definition of definitions) this.add(definition)
  }

  add(definition: Definition): void {
    const key = definition.name.toLowerCase()
    this.byName.set(key, [definition, ...(this.byName.get(key) ?? [])])
  }

  named(name: string): Definition[] {
    const own = this.byName.get(name.toLowerCase()) ?? []
    const inherited = this.parent?.named(name) ?? []
    return [
      ...own,
      ...(own.some(({ isCustom }) => isCustom) ? inherited.filter(({ kind }) => kind !== VALUE) : inherited),
    ]
  }

  /** The definitions that this element could mean. */
  candidates(element: ElementName): Definition[] {
    const found = this.named(element.name).filter((definition) => answersTo(definition, element))
    return found.length === 0 && FOREIGN_ANTLIB.test(element.namespace) ? this.named(ANTLIB_ELEMENT) : found
  }

  all(): Definition[] {
    return [...[...this.byName.values()].flat(), ...(this.parent?.all() ?? [])]
  }
}
