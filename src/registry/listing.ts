import type { Definition } from '../engine/declaring/definition.js'
import { FILES, KINDS, TABLE } from './catalogue.js'

/** One built-in declaration in the catalogue. */
export interface Listing {
  /** The names of the declaration's kind and of that kind's parents. */
  kinds: string[]
  /** Resolves to undefined for the parts of Ant that antgate refuses, which only all.ts provides. */
  load(): Promise<Definition | undefined>
}

/** `text` is an index into `KINDS`, an index into `FILES`, and the name of that file's export, with commas between. */
function parseListing(text: string): Listing {
  const [kind, file, key = ''] = text.split(',')
  return {
    kinds: KINDS[Number(kind)]?.split(',') ?? [],
    load: async () => ((await FILES[Number(file)]?.()) as Record<string, Definition> | undefined)?.[key],
  }
}

/**
 * The declarations of a lower-case name. Of two with the same kind, the later one wins.
 * The table is one string with a line per name, so that a run parses only the lines that it needs.
 */
export function findListings(name: string): Listing[] {
  const start = TABLE.indexOf(`\n${name} `) + 1
  const line = start > 0 ? TABLE.slice(start, TABLE.indexOf('\n', start)) : ''
  return line.split(' ').slice(1).map(parseListing)
}
