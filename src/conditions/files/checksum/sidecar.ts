import type { Context } from '../../../engine/declaring/context.js'
import { readBytes } from '../../../resources/content.js'
import { FileResource } from '../../../resources/file-resource.js'
import { decodeText } from '../../../support/decode.js'
import { pathRules, type PathScope, resolveFile } from '../../../support/paths.js'
import { plural } from '../../../support/wording.js'
import { isWrittenBefore } from '../../../syntax/tree.js'
import type { ChecksumInput } from './input.js'
import { type Entry, type Format, readListing } from './listing.js'
import { doubtMissing } from '../../../resources/missing.js'

export function sidecarOf(file: FileResource, input: ChecksumInput, scope: PathScope): FileResource {
  const { todir, algorithm, fileext = `.${algorithm}` } = input
  const rules = pathRules(scope.platform)
  const folder = rules.dirname(todir === undefined ? file.path : rules.join(todir, file.name))
  return new FileResource(rules.join(folder, rules.basename(file.path) + fileext), scope)
}

/**
 * As in Ant, a single entry applies to the file whatever name it has. Among several entries, the
 * best-matching name wins.
 */
function entriesFor(file: FileResource, sidecar: FileResource, entries: Entry[], scope: PathScope): Entry[] {
  if (entries.length === 1) return entries
  const { platform } = scope
  const rules = pathRules(platform)
  const from = (basedir: string) => (name: string) => resolveFile({ basedir, platform }, name) === file.path
  const tests = [
    from(rules.dirname(sidecar.path)),
    from(scope.basedir),
    (name: string) => name.split(/[\\/]/).at(-1) === rules.basename(file.path),
  ]
  const matches = tests.map((test) => entries.filter(({ name }) => name !== undefined && test(name)))
  return matches.find((each) => each.length > 0) ?? entries.filter(({ name }) => name === undefined)
}

/** Returns the digests that a checksum file lists for a file, or the reason why there are none. */
export async function listedDigests(
  file: FileResource,
  sidecar: FileResource,
  input: ChecksumInput,
  context: Context,
): Promise<string[] | string> {
  const { exists, directory } = await sidecar.stat()
  if (!exists) {
    doubtMissing(context, [sidecar], 'no digest agrees')
    return `${file.label} has no checksum file ${sidecar.label}`
  }
  if (directory) return `${sidecar.label} is a folder, not a checksum file`
  const pattern = isWrittenBefore(context.element, 'pattern', 'format') ? undefined : input.pattern
  const format: Format = pattern ?? input.format ?? 'CHECKSUM'
  const entries = readListing(decodeText(await readBytes(sidecar, context)), format)
  if (entries.length === 0) {
    const form = typeof format !== 'string' ? ' that fits the pattern' : ` in the format ${format}`
    return `${sidecar.label} holds no digest${format === 'CHECKSUM' ? '' : form}`
  }
  const own = entriesFor(file, sidecar, entries, context.project)
  if (own.length > 0) return own.map(({ digest }) => digest)
  return `${sidecar.label} lists ${plural(entries.length, 'file')}, but not ${file.label}`
}
