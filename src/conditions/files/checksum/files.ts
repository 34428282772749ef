import type { Context } from '../../../engine/declaring/context.js'
import { FileResource } from '../../../resources/file-resource.js'
import { GateError, NotYet } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'
import type { ChecksumInput } from './input.js'

function refuse(attribute: keyof ChecksumInput, message: string): never {
  throw new GateError(`checksum ${message}`, { attribute })
}

function checkAttributes(input: ChecksumInput): void {
  const {
    file,
    files,
    property,
    totalproperty,
    fileext,
    provider,
    forceoverwrite,
    readbuffersize = 1,
  } = input
  if (file === undefined && files.length === 0) throw new GateError('checksum needs file or nested files')
  if (file !== undefined && totalproperty !== undefined)
    refuse('totalproperty', 'takes totalproperty only with nested files, and not with file')
  if (property !== undefined && fileext !== undefined)
    refuse('fileext', 'takes property or fileext, not both')
  if (fileext?.trim() === '') refuse('fileext', 'needs a fileext that is not empty')
  if (forceoverwrite)
    refuse('forceoverwrite', 'with forceoverwrite would write files, and antgate changes nothing')
  if (provider !== undefined && provider !== 'SUN')
    refuse('provider', `knows only the provider SUN, and not ${quote(provider)}`)
  if (readbuffersize < 1) refuse('readbuffersize', 'needs a readbuffersize above 0')
}

/** Returns the files to hash, without duplicates. It throws if there are none, or if one is missing. */
export async function filesToHash(
  input: ChecksumInput,
  { project, signal }: Context,
): Promise<FileResource[]> {
  checkAttributes(input)
  const found = new Map<string, FileResource>()
  const isFolder = async (file: FileResource): Promise<boolean> => {
    signal.throwIfAborted()
    const { exists, directory } = await file.stat()
    if (!exists) throw new NotYet(`${file.label} does not exist`)
    return directory
  }
  for (const collection of input.files) {
    for (const { path, name, label } of await collection.resources()) {
      if (path === undefined) throw new GateError(`checksum takes only files on disk, and ${label} is none`)
      const file = new FileResource(path, project, name)
      if (!(await isFolder(file))) found.set(path, file)
    }
  }
  const count = found.size + (input.file === undefined ? 0 : 1)
  if (count === 0) throw new NotYet('checksum has no files: the nested collections are empty')
  if (input.property !== undefined && count > 1)
    refuse('property', `takes property for one file only, but has ${count}; totalproperty covers several`)
  if (input.file !== undefined) {
    const file = new FileResource(input.file, project)
    if (await isFolder(file)) refuse('file', `needs a file, and ${file.label} is a folder`)
    found.set(file.path, file)
  }
  return [...found.values()]
}
