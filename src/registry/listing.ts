import type { Definition } from '../engine/declaring/definition.js'
import { FILES, LISTINGS_JSON } from './catalogue.js'

/** One built-in declaration in the catalogue. */
export interface Listing {
  /** The names of the declaration's kind and of that kind's parents. */
  kinds: string[]
  /** An index into `FILES`. It is absent for the parts of Ant that antgate refuses, which only all.ts provides. */
  file?: number
  /** The name under which the file exports the declaration. */
  key?: string
}

// The catalogue is JSON because V8 parses that faster than an object literal.
const LISTINGS = JSON.parse(LISTINGS_JSON) as Record<string, Listing[]>

/** The declarations of a lower-case name. Of two with the same kind, the later one wins. */
export const findListings = (name: string): Listing[] =>
  (Object.hasOwn(LISTINGS, name) && LISTINGS[name]) || []

export async function loadListing({ file = -1, key = '' }: Listing): Promise<Definition | undefined> {
  const exported = (await FILES[file]?.()) as Record<string, Definition> | undefined
  return exported?.[key]
}
