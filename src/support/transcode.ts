import { StringDecoder } from 'node:string_decoder'
import { isPartialBom, MARK, splitAtBom } from './byte-order-mark.js'
import { canonicalName, decodeAs } from './decode.js'
import { GateError } from './errors.js'
import { quote } from './wording.js'

const ASCII = /^(us-?)?ascii$/
const SINGLE_BYTE = /^(iso-8859-\d+|(windows-|cp)125\d|koi8-[ru]|ibm866|latin\d)$/
/** The names under which Java reads and writes a byte-order mark. */
const MARKED_UTF16 = /^(utf[-_]?16|unicode(big|little)?)$/i

/** A call without a chunk flushes the decoder. */
type Decoder = (chunk?: Buffer) => string

function utf32Decoder(name: string): Decoder {
  let rest: Buffer = Buffer.alloc(0)
  return (chunk = Buffer.alloc(0)) => {
    const bytes = Buffer.concat([rest, chunk])
    rest = bytes.subarray(bytes.length - (bytes.length % 4))
    return decodeAs(bytes, name)
  }
}

function decoderFor(encoding: string): Decoder {
  const name = canonicalName(encoding)
  if (name === 'utf-8') {
    const decoder = new StringDecoder('utf8')
    return (chunk) => (chunk ? decoder.write(chunk) : decoder.end())
  }
  if (ASCII.test(name)) return (chunk) => chunk?.toString('latin1').replace(/[\x80-\xff]/g, '\ufffd') ?? ''
  if (name.startsWith('utf-32')) return utf32Decoder(name)
  // This call throws for an unknown encoding, even if there is nothing to decode.
  decodeAs(Buffer.alloc(0), encoding)
  if (SINGLE_BYTE.test(name)) return (chunk) => (chunk ? decodeAs(chunk, name) : '')
  const decoder = new TextDecoder(name)
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined })
}

/**
 * Decodes a stream. Without `encoding`, the byte-order mark decides, or else `fallback`. As in Java, a UTF-8
 * byte-order mark stays in the text.
 */
export async function* decodeChunks(
  chunks: AsyncIterable<Buffer>,
  encoding?: string,
  fallback = 'utf-8',
): AsyncGenerator<string> {
  const obeysMark = encoding === undefined || MARKED_UTF16.test(encoding)
  let decode = obeysMark ? undefined : decoderFor(encoding)
  let head: Buffer = Buffer.alloc(0)
  function start(): Decoder {
    const marked = splitAtBom(head)
    if (!marked) return decoderFor(encoding ?? fallback)
    if (marked.encoding === 'utf-8') return decoderFor(encoding ?? marked.encoding)
    head = marked.rest
    return decoderFor(marked.encoding)
  }
  for await (const chunk of chunks) {
    if (decode) yield decode(chunk)
    else if (!isPartialBom((head = Buffer.concat([head, chunk])))) yield (decode = start())(head)
  }
  if (!decode) yield (decode = start())(head)
  yield decode()
}

function singleByteEncoder(name: string): (text: string) => Buffer {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))
  const table = new Map([...decoderFor(name)(bytes)].map((character, byte) => [character, byte]))
  table.delete('\ufffd')
  return (text) => Buffer.from([...text].map((character) => table.get(character) ?? 0x3f))
}

function toUtf32(text: string): Buffer {
  const points = Uint32Array.from([...text], (character) => character.codePointAt(0) ?? 0)
  const bytes = Buffer.alloc(points.length * 4)
  points.forEach((point, index) => bytes.writeUInt32LE(point, index * 4))
  return bytes
}

/** Encodes the pieces of one text as Java does: `?` for what the encoding lacks, and a mark before UTF-16. */
export function encoderFor(encoding = 'utf-8'): (text: string) => Buffer {
  const name = canonicalName(encoding)
  if (name === 'utf-8') return (text) => Buffer.from(text)
  if (name.startsWith('utf-32')) return name === 'utf-32le' ? toUtf32 : (text) => toUtf32(text).swap32()
  if (name.startsWith('utf-16')) {
    let mark = MARKED_UTF16.test(encoding) ? MARK : ''
    return (text) => {
      const bytes = Buffer.from(text && mark + text, 'utf16le')
      if (text) mark = ''
      return name === 'utf-16le' ? bytes : bytes.swap16()
    }
  }
  if (ASCII.test(name) || SINGLE_BYTE.test(name)) return singleByteEncoder(name)
  decodeAs(Buffer.alloc(0), encoding)
  throw new GateError(
    `text cannot be encoded as ${quote(encoding)}; use UTF-8, UTF-16 or a one-byte encoding`,
  )
}
