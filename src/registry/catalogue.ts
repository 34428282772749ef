// In dist/, scripts/bundle/catalogue.js replaces this file by a table that loads each declaration by itself.
import type { Definition } from '../engine/declaring/definition.js'

export interface Listing {
  /** Its place among all declarations, of which the later ones win. */
  order: number
  /** The names of its kind, and of those that this may stand in for. */
  kinds: string[]
  load(): Promise<Definition>
}

/** The built-in elements of a name, which is in lower case. */
export async function listingsOf(name: string): Promise<Listing[]> {
  const { DEFINITIONS, kindNamesOf } = await import('./all.js')
  return DEFINITIONS.flatMap((definition, order) =>
    definition.name.toLowerCase() === name
      ? { order, kinds: kindNamesOf(definition.kind), load: () => Promise.resolve(definition) }
      : [],
  )
}
