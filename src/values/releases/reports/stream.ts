import type { Resource } from '../../../resources/resource.js'
import { Malformed } from '../../../support/malformed.js'
import { pauseIfBusy } from '../../../support/timers.js'
import { decodeChunks } from '../../../support/transcode.js'
import { sniffEncoding } from '../../../support/decode.js'
import { withoutMark } from '../../../support/byte-order-mark.js'

export interface TextReader {
  write(text: string): void
  end(): void
}

/** Streams a report of any size to the reader that `readerFor` chooses from the first text. */
export async function streamReport(
  report: Resource,
  signal: AbortSignal,
  readerFor: (start: string) => TextReader,
): Promise<void> {
  const chunks = report.open(signal)[Symbol.asyncIterator]()
  const first = await chunks.next()
  async function* bytes(): AsyncGenerator<Buffer> {
    for (let next = first; !next.done; next = await chunks.next()) yield next.value
  }
  let reader: TextReader | undefined
  let start = ''
  try {
    const encoding = report.encoding ?? (first.done ? undefined : sniffEncoding(first.value))
    for await (const text of decodeChunks(bytes(), undefined, encoding)) {
      await pauseIfBusy(signal)
      if (reader) reader.write(text)
      else if (/\S/.test((start += text))) (reader = readerFor(start)).write(withoutMark(start))
    }
  } finally {
    await chunks.return?.()
  }
  if (!reader) throw new Malformed('it is empty')
  reader.end()
}
