import type { Definition } from '../engine/declaring/definition.js'
import { CONDITION, TASK, VALUE } from '../engine/declaring/kinds.js'
import { Registry } from '../engine/declaring/registry.js'
import type { Accepted } from '../engine/declaring/slots.js'
import { choiceOf } from '../engine/validating/choices.js'
import { resolveAccepted } from '../engine/validating/lookup.js'
import { type Element, partsOfElement, SYNTAX } from '../syntax/tree.js'
import { type Listing, listingsOf } from './catalogue.js'

export const loadAllElements = async (): Promise<Registry> =>
  new Registry((await import('./all.js')).DEFINITIONS)

/** Only running it tells which names it needs. */
const needsAll = (definition: Definition, element: Element): boolean =>
  !definition.isBlock &&
  (definition.looksUpNames?.(element) === true ||
    'defines' in definition ||
    definition.unchecked === 'everything')

/** Loads the declarations that a source names, in the kinds that may stand where it names them. */
class Gatherer {
  readonly loaded = new Map<number, Definition>()
  private readonly listings = new Map<string, Promise<Listing[]>>()

  /** False where that is not enough. Without `accepts`, the element is a statement. */
  async gather(element: Element, accepts?: Accepted[]): Promise<boolean> {
    const isExpression = element.syntax === 'expression'
    if (element.name === SYNTAX.lambda) return this.gatherAll(element.children, [])
    const choice = choiceOf(element)
    if (choice) await this.load(choice.name, [VALUE])
    const meanings = await this.load(
      element.name,
      isExpression ? [CONDITION, VALUE, ...(accepts ?? [])] : accepts,
    )
    if (meanings.length === 0 || meanings.some((each) => needsAll(each, element))) return false
    const forms = meanings.map((each) => each.rewrite?.(element) ?? element)
    const nested = meanings.flatMap(({ children }) => Object.values(children).flatMap((slot) => slot.accepts))
    const parts = new Set(forms.flatMap(partsOfElement))
    return this.gatherAll(parts, meanings.some(({ isBlock }) => isBlock) ? undefined : nested)
  }

  async gatherAll(elements: Iterable<Element>, accepts?: Accepted[]): Promise<boolean> {
    for (const element of elements) if (!(await this.gather(element, accepts))) return false
    return true
  }

  private async load(written: string, accepts?: Accepted[]): Promise<Definition[]> {
    const name = written.toLowerCase()
    if (!this.listings.has(name)) this.listings.set(name, listingsOf(name))
    const listed = (await this.listings.get(name)) ?? []
    const wanted = (accepts ?? [CONDITION, TASK]).map(resolveAccepted)
    // Among statements, a name that is no condition may be any data type.
    const takesAny = !accepts && !listed.some(({ kinds }) => kinds.includes(CONDITION.name))
    const meanings = wanted
      .filter((each) => 'kind' in each)
      .filter((part) => part.name.toLowerCase() === name)
    for (const listing of listed) {
      if (!takesAny && !wanted.some((each) => !('kind' in each) && listing.kinds.includes(each.name)))
        continue
      const definition = this.loaded.get(listing.order) ?? (await listing.load())
      this.loaded.set(listing.order, definition)
      meanings.push(definition)
    }
    return meanings
  }
}

/** A registry that has whatever built-in elements these trees name; all of them, where one is not understood. */
export async function elementsFor(trees: Element[]): Promise<Registry> {
  const gatherer = new Gatherer()
  const statements = trees.flatMap((tree) =>
    tree.syntax === 'xml' && tree.name === 'project' ? tree.children : tree,
  )
  // A mistake that rewriting meets counts only where validation meets it too.
  if (!(await gatherer.gatherAll(statements).catch(() => false))) return loadAllElements()
  return new Registry([...gatherer.loaded].sort(([a], [b]) => a - b).map(([, definition]) => definition))
}
