import { file, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define, part } from '../../engine/declaring/definition.js'
import type { Kind } from '../../engine/declaring/kinds.js'
import { many } from '../../engine/declaring/slots.js'
import { resolveFile } from '../../support/paths.js'
import { COLLECTION } from '../kinds.js'
import type { Collection } from '../resource.js'
import { FileResource, nameFrom } from '../file-resource.js'
import { wordList } from './patterns.js'

const FILELIST: Kind<Collection> = { ...COLLECTION, name: 'file list', parent: COLLECTION }

const namedFile = part({
  name: 'file',
  summary: 'A file of the list.',
  noDescription: true,
  attributes: { name: required(searchTerm(text), 'Its path from `dir`, which may hold spaces and commas.') },
  positional: ['name'],
  evaluate: ({ name }) => name,
})

export const filelist = define(FILELIST, {
  name: 'filelist',
  summary: 'Files by name, in order. They need not exist.',
  example: "count(restrict(filelist('dist', 'app.js app.css'), exists())) == 2",
  attributes: {
    dir: optional(file, 'The folder that the names start from.'),
    files: optional(
      searchTerm(wordList('names', /[, \t\n\r\f]/)),
      'The names, separated by commas or white space.',
    ),
  },
  positional: ['dir', 'files'],
  children: { names: many(namedFile, 'Further files.') },
  evaluate({ dir, files = [], names }, { project }) {
    const { platform } = project
    const members = [...files, ...names].map((name) => {
      const path = resolveFile({ basedir: dir ?? project.basedir, platform }, name)
      return new FileResource(path, project, dir && nameFrom(dir, path, platform))
    })
    return { resources: () => Promise.resolve([...members]), toText: () => Promise.resolve('filelist') }
  },
})
