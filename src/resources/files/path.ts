import { file, flag, optional, textType } from '../../engine/declaring/attributes.js'
import { define, type Definition, type Input, part } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { type PathScope, resolveFile, splitPathList } from '../../support/paths.js'
import { type Element, isWrittenBefore } from '../../syntax/tree.js'
import { COLLECTION, type Path, PATH } from '../kinds.js'
import type { Collection, Resource } from '../resource.js'
import { FileResource } from '../file-resource.js'

/** Paths separated by `:` or `;`, each made absolute. */
export const pathList = textType('path list', (value, scope) =>
  splitPathList(value, scope.platform).map((entry) => resolveFile(scope, entry)),
)

const entryAttributes = {
  path: optional(pathList, 'Files and folders, separated by `:` or `;`.'),
  location: optional(file, 'One file or folder.'),
}

const filesAt = (paths: string[], scope: PathScope): Collection => ({
  resources: () => Promise.resolve(paths.map((each) => new FileResource(each, scope))),
})

/** Returns one list of entries for each of `path` and `location` that is given, in the order written. */
function ownEntries({ path, location }: Input<typeof entryAttributes>, element: Element): string[][] {
  const lists = [path, location === undefined ? undefined : [location]].filter((list) => list !== undefined)
  return isWrittenBefore(element, 'location', 'path') ? lists.reverse() : lists
}

const pathelement: Definition<Collection> = part({
  name: 'pathelement',
  summary: 'Entries of a path.',
  noDescription: true,
  attributes: entryAttributes,
  positional: ['path'],
  evaluate(input, { project, element }) {
    const entries = ownEntries(input, element).at(-1)
    if (!entries) throw new GateError('pathelement needs path or location')
    return filesAt(entries, project)
  },
})

export const path: Definition<Path> = define(PATH, {
  name: 'path',
  readsFiles: true,
  summary: 'An ordered list of files and folders, which need not exist.',
  example: "count(restrict(path('lib/a.jar:lib/b.jar'), exists())) == 2",
  attributes: {
    ...entryAttributes,
    cache: optional(flag, 'Has no effect: a path is computed at each use.'),
  },
  positional: ['path'],
  children: { entries: many([pathelement, COLLECTION], 'Further entries: any collections of files.') },
  evaluate(input, { project, element }) {
    async function resources(): Promise<Resource[]> {
      const distinct = new Map<string, Resource>()
      for (const collection of [filesAt(ownEntries(input, element).flat(), project), ...input.entries]) {
        for (const resource of await collection.resources()) {
          if (resource.path === undefined)
            throw new GateError(`a path holds only files, and ${resource.label} is none`, { at: element.at })
          distinct.set(await resource.identity(), resource)
        }
      }
      return [...distinct.values()]
    }
    return { resources, entries: async () => (await resources()).flatMap((each) => each.path ?? []) }
  },
})
