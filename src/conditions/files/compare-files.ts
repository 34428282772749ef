import type { Context } from '../../engine/declaring/context.js'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { compareContent } from '../../resources/compare-content.js'
import { FileResource } from '../../resources/file-resource.js'
import { BlockReader } from '../../support/block-reader.js'
import { plural } from '../../support/wording.js'

/** Its chunks do not last, which suits a comparison: that is done with each before it asks for the next. */
class FileInBlocks extends FileResource {
  override open(signal: AbortSignal): AsyncIterable<Buffer> {
    return new BlockReader().read(this.path, this.label, signal)
  }
}

export async function compareFiles(
  path1: string,
  path2: string,
  asText: boolean,
  { project, signal }: Context,
): Promise<Finding> {
  const [first, second] = [new FileInBlocks(path1, project), new FileInBlocks(path2, project)]
  const [a, b] = [await first.stat(), await second.stat()]
  const both = `${first.label} and ${second.label}`
  if (!a.exists && !b.exists) return finding(true, `${both} are both missing, which counts as a match`)
  if (!a.exists || !b.exists) return finding(false, `${(a.exists ? second : first).label} does not exist`)
  if (a.directory || b.directory)
    return finding(false, `${(a.directory ? first : second).label} is a folder, not a file`)
  if (path1 === path2) return finding(true, `${first.label} is compared with itself`)
  if (!asText && a.size !== b.size)
    return finding(false, `${first.label} has ${plural(a.size, 'byte')}, and ${second.label} has ${b.size}`)
  const isSame = (await compareContent(first, second, asText, signal)) === 0
  return finding(isSame, `${both} have ${isSame ? 'the same' : 'different'} ${asText ? 'lines' : 'bytes'}`)
}
