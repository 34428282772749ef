import type { Context } from '../../engine/declaring/context.js'
import { doubtFew, doubtMissing } from '../../resources/missing.js'
import type { Resource, ResourceInfo } from '../../resources/resource.js'
import { resolveFile } from '../../support/paths.js'
import { statIfThere } from '../../support/read-file.js'
import { quote } from '../../support/wording.js'

export type Measured = ResourceInfo & { resource: Resource }

/** Notes a doubt for each kind of resource whose real size is not counted: missing, a folder, or of unknown size. */
export function doubtUnmeasured(parts: Measured[], context: Context): void {
  const missing = parts.filter(({ exists }) => !exists).map(({ resource }) => resource)
  const folder = parts.find(({ directory }) => directory)?.resource
  const unknown = parts.find(({ exists, size }) => exists && size < 0)?.resource
  doubtMissing(context, missing, 'no bytes are counted there')
  if (parts.length === 0) doubtFew(context, 'length has nothing to measure, which counts as 0 bytes')
  if (folder)
    context.doubt(`${folder.label} is a folder, whose content is not counted; measure a fileset of it`)
  if (unknown)
    context.doubt(
      `${unknown.label} has no known size, so it counts as 0 bytes; read it, and measure the text`,
    )
}

/** No path is this long, so a bound of this size must be meant for the file's content. */
const LONGEST_PATH = 4096
const LIKE_A_PATH = /^\S*(\/|\.[a-z]\w*$)\S*$/i

/** Notes a doubt when a path is measured as text: `length('dist/app.js', …)` counts 11 characters. */
export async function doubtPathAsText(text: string, bound: number, context: Context): Promise<void> {
  const { element, project } = context
  const isNamed = element.attributes.some(({ name }) => name.toLowerCase() === 'string')
  if (text.length >= LONGEST_PATH || (isNamed && bound < LONGEST_PATH)) return
  const isMeantAsPath =
    (LIKE_A_PATH.test(text) && (bound >= LONGEST_PATH || context.formOf('string') === 'literal')) ||
    (await statIfThere(resolveFile(project, text), text).catch(() => undefined))?.isFile()
  if (!isMeantAsPath) return
  const otherwise = isNamed ? '' : ', and for the text string='
  context.doubt(`${quote(text)} is measured as a text; for the size of that file write file=${otherwise}`)
}
