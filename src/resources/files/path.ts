import { file, flag, optional, textType } from '../../engine/attributes.js'
import { define, type Definition, part } from '../../engine/definition.js'
import { many } from '../../engine/slots.js'
import { GateError } from '../../support/errors.js'
import { type PathScope, resolveFile, splitPathList } from '../../support/paths.js'
import { COLLECTION, type Path, PATH } from '../kinds.js'
import type { Collection } from '../resource.js'
import { FileResource } from '../single/file-resource.js'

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

const pathelement: Definition<Collection> = part({
  name: 'pathelement',
  summary: 'Entries of a path.',
  attributes: entryAttributes,
  positional: ['path'],
  evaluate: ({ path, location }, { project }) => filesAt(path ?? (location ? [location] : []), project),
})

export const path: Definition<Path> = define(PATH, {
  name: 'path',
  summary: 'An ordered list of files and folders, which need not exist.',
  example: "count(path('lib/a.jar:lib/b.jar')) == 2",
  attributes: { ...entryAttributes, cache: optional(flag, 'Accepted for Ant; it changes nothing.', false) },
  positional: ['path'],
  children: { entries: many([pathelement, COLLECTION], 'Further entries: any collections of files.') },
  evaluate({ path = [], location, entries: nested }, { project, element }) {
    async function entries(): Promise<string[]> {
      const all = new Set([...(location ? [location] : []), ...path])
      for (const collection of nested) {
        for (const resource of await collection.resources()) {
          if (resource.path === undefined)
            throw new GateError(`a path holds only files, and ${resource.label} is none`, { at: element.at })
          all.add(resource.path)
        }
      }
      return [...all]
    }
    return { entries, resources: async () => filesAt(await entries(), project).resources() }
  },
})
