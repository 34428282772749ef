import { file, flag, oneOf, optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition, type Input, renamed } from '../../engine/declaring/definition.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { many } from '../../engine/declaring/slots.js'
import { path, pathList } from '../../resources/files/path.js'
import { GateError } from '../../support/errors.js'
import {
  classpathAttributes,
  classpathOf,
  classpathSlot,
  findClass,
  findResource,
} from '../../resources/java/class-path.js'
import { checkPath } from './check-path.js'
import { STATEMENT_ONLY } from './statement-only.js'

export const availableAttributes = {
  file: optional(file, 'A file or folder to look for.'),
  type: optional(oneOf('file', 'dir'), 'What `file` must be.'),
  filepath: optional(searchTerm(pathList), 'Folders to look for `file` in, separated by `:` or `;`.'),
  searchparents: optional(flag, 'Whether to look in the folders above those of `filepath` too.', false),
  classname: optional(searchTerm(text), 'A Java class to look for.'),
  resource: optional(searchTerm(text), 'A resource to look for on the class path.'),
  ...classpathAttributes,
  ignoresystemclasses: optional(flag, 'Whether to look for the class only on `classpath`.', false),
}

export const availableSlots = {
  filepaths: many(renamed(path, 'filepath'), 'More folders to look for `file` in.'),
  ...classpathSlot,
}

type Wanted = Input<typeof availableAttributes, typeof availableSlots>

async function findFile(file: string, wanted: Wanted, { project }: Context): Promise<Verdict> {
  const { type, filepath, filepaths, searchparents } = wanted
  if (filepath === undefined && filepaths.length === 0) return checkPath(file, type, project)
  const nested = await Promise.all(filepaths.map((each) => each.entries()))
  const entries = [...(filepath ?? []), ...nested.flat()]
  const { searchFilePath } = await import('./search-file-path.js')
  return searchFilePath({ file, type, entries, searchparents }, project)
}

export async function checkAvailable(wanted: Wanted, context: Context): Promise<Verdict> {
  const { classname, file, resource } = wanted
  if (!classname && file === undefined && resource === undefined)
    throw new GateError('available needs file, classname or resource')
  if (wanted.type && file === undefined)
    throw new GateError('available takes type only together with file', { attribute: 'type' })
  const search = {
    classpath: await classpathOf(wanted, context),
    ignoreSystemClasses: wanted.ignoresystemclasses,
  }
  const reasons: string[] = []
  const holds = (found: Verdict): boolean => {
    reasons.push(found.reason)
    return found.holds
  }
  const areAllThere =
    (!classname || holds(await findClass(classname, search, context))) &&
    (file === undefined || holds(await findFile(file, wanted, context))) &&
    (resource === undefined || holds(await findResource(resource, search, context)))
  return verdict(areAllThere, reasons.join('; '))
}

export const available = condition({
  name: 'available',
  readsFiles: true,
  summary: 'A file, folder, Java class or class path resource exists. If several are named, all must exist.',
  example: "available('package.json', type='file')",
  attributes: { ...availableAttributes, ...STATEMENT_ONLY },
  positional: ['file'],
  children: availableSlots,
  evaluate: checkAvailable,
})
