import path from 'node:path'
import type { Kind } from '../engine/declaring/kinds.js'
import { NotYet } from '../support/errors.js'
import type { Collection, Resource } from './resource.js'

export const COLLECTION: Kind<Collection> = {
  name: 'resource collection',
  referable: true,
  async toText(collection) {
    if (collection.toText) return collection.toText()
    const texts = await Promise.all((await collection.resources()).map((resource) => resource.toText()))
    return texts.join(path.delimiter)
  },
}

export const RESOURCE: Kind<Resource> = {
  name: 'resource',
  parent: COLLECTION,
  referable: true,
  toText: (resource) => resource.toText(),
}

/** The files under one folder. Each resource's `name` is its path from `dir`. */
export interface FileSet extends Collection {
  dir: string
}

export const FILESET: Kind<FileSet> = {
  name: 'file set',
  parent: COLLECTION,
  referable: true,
  toText: async (set) => set.toText?.() ?? (await set.resources()).map(({ name }) => name).join(';'),
}

/** As in Ant, a set of folders is not accepted where a set of files is expected. */
export const DIRSET: Kind<FileSet> = { ...FILESET, name: 'folder set' }

/** An ordered list of files and folders, which need not exist. */
export interface Path extends Collection {
  /** Returns absolute paths. As in Ant, a file is listed twice only if two sets give it different names. */
  entries(): Promise<string[]>
}

export const PATH: Kind<Path> = {
  name: 'path',
  parent: COLLECTION,
  referable: true,
  toText: async (list) => (await list.entries()).join(path.delimiter),
  toPaths: (list) => list.entries(),
}

/** Maps a name to its new names. The list is empty if the mapper does not apply. */
export interface Mapper {
  (name: string): string[] | Promise<string[]>
  /** The names that the mapper gives to every resource, even to a resource without a name. */
  always?: string[]
}

/** Creates a mapper that maps every name to the same names. */
export const mergingTo = (names: string[]): Mapper => Object.assign(() => names, { always: names })

export const MAPPER: Kind<Mapper> = { name: 'mapper', referable: true }

/** Tests a file resource, whose `name` is its path from the base of the set. */
export interface FileSelector {
  (file: Resource): boolean | Promise<boolean>
  /** What the selector requires, as a phrase that follows "wanted": `a size of more than 0 bytes`. */
  wanted: string
  /** Whether the selector tests only the name, in which case the file need not exist. */
  byName?: boolean
  /** Describes the tested facts about a file, each as a phrase that follows "it": `has 12 bytes`. */
  describe?(file: Resource): Promise<string[]>
}

export const FILE_SELECTOR: Kind<FileSelector> = { name: 'file selector' }

/** The few selectors that Ant also allows as top-level elements with an `id`. */
export const NAMED_SELECTOR: Kind<FileSelector> = { ...FILE_SELECTOR, parent: FILE_SELECTOR, referable: true }

export async function onlyResource(collection: Collection): Promise<Resource> {
  const resources = await collection.resources()
  const [only] = resources
  if (!only || resources.length > 1)
    throw new NotYet(`expected exactly one resource, but found ${resources.length}`)
  return only
}
