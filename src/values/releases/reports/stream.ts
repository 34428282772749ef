import type { Resource } from '../../../resources/resource.js'
import { Malformed } from '../../../support/malformed.js'
import { pauseIfBusy } from '../../../support/timers.js'
import { decodeChunks } from '../../../support/transcode.js'

export interface TextReader {
  write(text: string): void
  end(): void
}

function sniffEncoding(start: Buffer): string | undefined {
  if (start[0] === 0 || start[1] === 0) return start[0] === 0 ? 'utf-16be' : 'utf-16le'
  return /^\s*<\?xml\s[^>]*?encoding\s*=\s*["'](?!utf)([\w.:-]+)/i.exec(start.toString('latin1', 0, 512))?.[1]
}

/** Feeds a report, of any size, to the reader that its first text calls for. */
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
      else if (/\S/.test((start += text))) (reader = readerFor(start)).write(start.replace(/^\ufeff/, ''))
    }
  } finally {
    await chunks.return?.()
  }
  if (!reader) throw new Malformed('it is empty')
  reader.end()
}
