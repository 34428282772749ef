import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { compareContent } from '../../resources/compare-content.js'
import { FileResource } from '../../resources/file-resource.js'
import { BlockReader } from '../../support/block-reader.js'
import { plural } from '../../support/wording.js'
import { doubtFolder, doubtMissing } from '../../resources/missing.js'

/**
 * Reuses its buffer for each chunk. That is safe here, because a comparison finishes with one chunk before it
 * reads the next.
 */
class FileInBlocks extends FileResource {
  override open(signal: AbortSignal): AsyncIterable<Buffer> {
    return new BlockReader().read(this.path, this.label, signal)
  }
}

export async function compareFiles(
  path1: string,
  path2: string,
  asText: boolean,
  context: Context,
): Promise<Verdict> {
  const { project, signal } = context
  const [first, second] = [new FileInBlocks(path1, project), new FileInBlocks(path2, project)]
  const [a, b] = [await first.stat(), await second.stat()]
  const both = `${first.label} and ${second.label}`
  if (!a.exists && !b.exists) {
    doubtMissing(context, [first, second], 'they count as the same')
    return verdict(true, `${both} are both missing, which counts as a match`)
  }
  if (!a.exists || !b.exists) {
    const missing = a.exists ? second : first
    doubtMissing(context, [missing], 'the two differ')
    return verdict(false, `${missing.label} does not exist`)
  }
  if (a.directory || b.directory) {
    const folder = a.directory ? first : second
    doubtFolder(context, folder)
    return verdict(false, `${folder.label} is a folder, not a file`)
  }
  if (path1 === path2) return verdict(true, `${first.label} is compared with itself`)
  if (!asText && a.size !== b.size)
    return verdict(false, `${first.label} has ${plural(a.size, 'byte')}, and ${second.label} has ${b.size}`)
  const isSame = (await compareContent(first, second, asText, signal)) === 0
  return verdict(isSame, `${both} have ${isSame ? 'the same' : 'different'} ${asText ? 'lines' : 'bytes'}`)
}
