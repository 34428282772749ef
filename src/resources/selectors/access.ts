import fs from 'node:fs'
import { oneOf, required } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { codeOf } from '../../support/errors.js'
import { fileError, isAbsence } from '../../support/read-file.js'
import { FILE_SELECTOR } from '../kinds.js'
import type { Resource } from '../resource.js'
import { statsOf } from '../file-resource.js'
import { exampleWith, createSelector } from './create-selector.js'

const REFUSALS = ['EACCES', 'EPERM', 'EROFS', 'ETXTBSY']

function mayAccess(file: Resource, mode: number): boolean {
  if (file.path === undefined) return false
  try {
    fs.accessSync(file.path, mode)
    return true
  } catch (error) {
    if (isAbsence(error) || REFUSALS.includes(codeOf(error) ?? '')) return false
    throw fileError(error, file.label)
  }
}

const accessSelector = (name: string, verb: string, mode: number) =>
  define(FILE_SELECTOR, {
    name,
    summary: `Selects files that this process may ${verb}.`,
    example: exampleWith(`${name}()`),
    noDescription: true,
    evaluate: () => createSelector(`permission to ${verb} it`, (file) => mayAccess(file, mode)),
  })

export const readable = accessSelector('readable', 'read', fs.constants.R_OK)
export const writable = accessSelector('writable', 'write', fs.constants.W_OK)
export const executable = accessSelector('executable', 'run', fs.constants.X_OK)

export const symlink = define(FILE_SELECTOR, {
  name: 'symlink',
  summary: 'Selects symbolic links.',
  example: "count(fileset('dist', symlink())) == 0",
  noDescription: true,
  evaluate: () =>
    createSelector(
      'a symbolic link',
      async (file) => (await statsOf(file, false))?.isSymbolicLink() ?? false,
    ),
})

export const type = define(FILE_SELECTOR, {
  name: 'type',
  summary: 'Selects folders, or everything else.',
  example: "isfileselected('build', type('dir'))",
  attributes: { type: required(oneOf('file', 'dir'), 'The type to select.') },
  positional: ['type'],
  evaluate: ({ type }) =>
    createSelector(
      type === 'dir' ? 'a folder' : 'a file',
      async (file) => (await file.peek()).directory === (type === 'dir'),
    ),
})
