import type { Resource } from './resource.js'

const [CR, LF] = [0x0d, 0x0a]
const NOTHING: Buffer = Buffer.alloc(0)

function copyWithoutReturns(chunk: Buffer, target: Buffer): Buffer {
  let length = 0
  for (let index = 0; index < chunk.length; index++) {
    const byte = chunk[index] ?? 0
    target[length++] = byte === CR ? LF : byte
    if (byte === CR && chunk[index + 1] === LF) index++
  }
  return target.subarray(0, length)
}

/** Normalises every line end to `\n`, and adds one to a last line that has none. */
async function* withPlainLineEnds(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let last = LF
  let scratch = NOTHING
  for await (const whole of chunks) {
    const chunk = last === CR && whole[0] === LF ? whole.subarray(1) : whole
    last = whole.at(-1) ?? last
    // One buffer is reused for all chunks, because copies would pile up faster than they are
    // garbage-collected.
    if (scratch.length < chunk.length) scratch = Buffer.allocUnsafeSlow(chunk.length)
    yield chunk.includes(CR) ? copyWithoutReturns(chunk, scratch) : chunk
  }
  if (last !== LF && last !== CR) yield Buffer.of(LF)
}

/** Returns the next non-empty chunk, or an empty buffer at the end. */
async function nextChunk(chunks: AsyncIterator<Buffer>): Promise<Buffer> {
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    if (next.value.length > 0) return next.value
  }
  return NOTHING
}

/** Lines are compared one by one, so a line end sorts before any character. */
function orderOfLines(a: Buffer, b: Buffer): number {
  const index = a.findIndex((byte, at) => byte !== b[at])
  return a[index] === LF ? -1 : b[index] === LF ? 1 : a.compare(b)
}

/** Orders two contents, reading no further than their first difference. `asText` ignores line ends. */
export async function compareContent(
  first: Resource,
  second: Resource,
  asText: boolean,
  signal: AbortSignal,
): Promise<number> {
  const open = (resource: Resource): AsyncIterator<Buffer> =>
    (asText ? withPlainLineEnds(resource.open(signal)) : resource.open(signal))[Symbol.asyncIterator]()
  const [left, right] = [open(first), open(second)]
  let [a, b] = [NOTHING, NOTHING]
  try {
    for (;;) {
      if (a.length === 0) a = await nextChunk(left)
      if (b.length === 0) b = await nextChunk(right)
      const length = Math.min(a.length, b.length)
      if (length === 0) return a.length - b.length
      const order = a.compare(b, 0, length, 0, length)
      if (order !== 0) return asText ? orderOfLines(a, b) : order
      ;[a, b] = [a.subarray(length), b.subarray(length)]
    }
  } finally {
    await Promise.all([left.return?.(), right.return?.()])
  }
}
