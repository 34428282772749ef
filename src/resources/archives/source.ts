import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { onlyResource } from '../kinds.js'
import type { Collection, Resource } from '../resource.js'
import { FileResource } from '../file-resource.js'

/** The archive that an element names by a path, or holds as a nested resource. */
export async function archiveOf(
  path: string | undefined,
  nested: Collection | undefined,
  { element, project }: Context,
): Promise<Resource> {
  if (path !== undefined && !nested) return new FileResource(path, project)
  if (path === undefined && nested) return onlyResource(nested)
  throw new GateError(`${element.name} needs one archive: a path or a nested resource`)
}
