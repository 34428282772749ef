import type { Definition } from '../engine/declaring/definition.js'
import { CONDITION, TASK, VALUE } from '../engine/declaring/kinds.js'
import { Registry } from '../engine/declaring/registry.js'
import type { Accepted } from '../engine/declaring/slots.js'
import { choiceOf } from '../engine/validating/choices.js'
import { resolveAccepted } from '../engine/validating/lookup.js'
import { type Element, partsOfElement, SYNTAX } from '../syntax/tree.js'
import { findListings, type Listing } from './listing.js'

export const loadAllElements = async (): Promise<Registry> =>
  new Registry((await import('./all.js')).DEFINITIONS)

/** Whether the names that the element needs are known only once it runs. */
const needsAll = (definition: Definition, element: Element): boolean =>
  !definition.isBlock &&
  (definition.looksUpNames?.(element) === true ||
    'defines' in definition ||
    definition.unchecked === 'everything')

/** Loads the declarations that a source names, of the kinds that are allowed where it names them. */
class DeclarationLoader {
  private readonly listings = new Map<string, Listing[]>()
  private readonly loaded = new Map<Listing, Definition>()

  /** What has been loaded. Declarations that share a name are in the catalogue's order. */
  get definitions(): Definition[] {
    return [...this.listings.values()].flat().flatMap((listing) => this.loaded.get(listing) ?? [])
  }

  /** Returns false if all declarations are needed. Without `accepts`, the elements are statements. */
  async loadTrees(elements: Iterable<Element>, accepts?: Accepted[]): Promise<boolean> {
    for (const element of elements) if (!(await this.loadTree(element, accepts))) return false
    return true
  }

  private async loadTree(element: Element, accepts?: Accepted[]): Promise<boolean> {
    const isExpression = element.syntax === 'expression'
    if (element.name === SYNTAX.lambda) return this.loadTrees(element.children, [])
    const choice = choiceOf(element)
    if (choice) await this.loadName(choice.name, [VALUE])
    const candidates = await this.loadName(
      element.name,
      isExpression ? [CONDITION, VALUE, ...(accepts ?? [])] : accepts,
    )
    if (candidates.length === 0 || candidates.some((each) => needsAll(each, element))) return false
    const forms = candidates.map((each) => each.rewrite?.(element) ?? element)
    const nested = candidates.flatMap(({ children }) =>
      Object.values(children).flatMap((slot) => slot.accepts),
    )
    const parts = new Set(forms.flatMap(partsOfElement))
    return this.loadTrees(parts, candidates.some(({ isBlock }) => isBlock) ? undefined : nested)
  }

  /** The declarations that the name may refer to. There are none if one of them cannot be loaded by itself. */
  private async loadName(written: string, accepts?: Accepted[]): Promise<Definition[]> {
    const name = written.toLowerCase()
    const listings = this.listings.get(name) ?? findListings(name)
    this.listings.set(name, listings)
    const wanted = (accepts ?? [CONDITION, TASK]).map(resolveAccepted)
    // Among statements, a name that is not a condition may be any data type.
    const takesAny = !accepts && !listings.some(({ kinds }) => kinds.includes(CONDITION.name))
    const candidates = wanted
      .filter((each) => 'kind' in each)
      .filter((part) => part.name.toLowerCase() === name)
    for (const listing of listings) {
      if (!takesAny && !wanted.some((each) => !('kind' in each) && listing.kinds.includes(each.name)))
        continue
      const definition = this.loaded.get(listing) ?? (await listing.load())
      if (!definition) return []
      this.loaded.set(listing, definition)
      candidates.push(definition)
    }
    return candidates
  }
}

/** A registry of the built-in elements that these trees name, or of all elements if a name is unknown. */
export async function elementsFor(trees: Element[]): Promise<Registry> {
  const loader = new DeclarationLoader()
  const statements = trees.flatMap((tree) =>
    tree.syntax === 'xml' && tree.name === 'project' ? tree.children : tree,
  )
  // An error from `rewrite` is ignored here. Validation reports it if the element really has that declaration.
  const isComplete = await loader.loadTrees(statements).catch(() => false)
  return isComplete ? new Registry(loader.definitions) : loadAllElements()
}
