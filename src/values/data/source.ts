import { file, optional } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import type { Input } from '../../engine/declaring/definition.js'
import { maybe } from '../../engine/declaring/slots.js'
import { revision } from '../../github/attributes.js'
import { FileResource } from '../../resources/file-resource.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { GateError } from '../../support/errors.js'

export const sourceAttributes = {
  file: optional(file, 'The file to read.'),
  ref: optional(revision, 'A branch, tag or commit at which to read the file.'),
}

export const sourceSlot = { resource: maybe(COLLECTION, 'A resource to read instead, such as `url(…)`.') }

/** Returns a function that opens an absolute path, on disk or at the commit `ref`. */
export async function filesAt(
  ref: string | undefined,
  context: Context,
): Promise<(path: string) => Resource> {
  context.mayChange()
  if (ref === undefined) return (path) => new FileResource(path, context.project)
  return (await import('./committed-file.js')).committedFiles(ref, context)
}

export async function sourceOf(
  { file, ref, resource }: Input<typeof sourceAttributes, typeof sourceSlot>,
  context: Context,
): Promise<Resource> {
  if (file !== undefined && !resource) return (await filesAt(ref, context))(file)
  if (file !== undefined || !resource)
    throw new GateError(`${context.element.name}() needs one path or one resource`)
  if (ref !== undefined)
    throw new GateError('ref goes with a path, and not with a resource', { attribute: 'ref' })
  return onlyResource(resource)
}
