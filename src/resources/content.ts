import type { Context } from '../engine/declaring/context.js'
import { decodeText } from '../support/decode.js'
import { collectBytes } from '../support/read-file.js'
import type { Resource } from './resource.js'

/** Reads the whole content into memory, up to the size limit. */
export const readBytes = (resource: Resource, { signal }: Context): Promise<Buffer> =>
  collectBytes(resource.open(signal), resource.label)

/** Reads the whole content as text, and detects the encoding if none is given. Line ends are not changed. */
export async function readText(resource: Resource, context: Context, encoding?: string): Promise<string> {
  const bytes = await readBytes(resource, context)
  return decodeText(bytes, {
    encoding: encoding ?? resource.encoding,
    onGuess: (message) =>
      context.project.run.warn(`${resource.label} ${message}; save it as UTF-8, or name its encoding`),
  })
}

/** Collects decoded text in memory, up to the size limit. */
export async function collectText(texts: AsyncIterable<string>, shownName: string): Promise<string> {
  async function* encoded(): AsyncGenerator<Buffer> {
    for await (const text of texts) yield Buffer.from(text)
  }
  return (await collectBytes(encoded(), shownName)).toString()
}

/** Streams the contents of the resources one after another. */
export async function* joinedContent(resources: Resource[], signal: AbortSignal): AsyncGenerator<Buffer> {
  for (const resource of resources) yield* resource.open(signal)
}
