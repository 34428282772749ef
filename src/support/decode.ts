import { splitAtBom } from './byte-order-mark.js'
import { GateError } from './errors.js'
import { quote } from './wording.js'
import { replaceFlat } from './replace-flat.js'

// Node's decoders disagree between versions about 0x80 to 0x9f, so the table is kept here.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** Java's names that the WHATWG labels lack, or read as another encoding. */
const JAVA_NAMES: [RegExp, string][] = [
  [/^(iso[-_]?8859[-_]1|8859_1|latin-?1|l1)$/, 'iso-8859-1'],
  [/^(windows-|cp)1252$/, 'windows-1252'],
  [/^utf_?8$/, 'utf-8'],
  [/^(utf[-_]?16(be)?|unicode(big(unmarked)?)?)$/, 'utf-16be'],
  [/^(utf[-_]?16le|unicodelittle(unmarked)?)$/, 'utf-16le'],
  [/^utf[-_]?32(be)?$/, 'utf-32be'],
]

/** Matches bytes that are unlikely in Latin-1: four non-ASCII bytes in a row, or a UTF-8 sequence. */
const UNLIKE_LATIN = /[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]/

const SNIFF_BYTES = 512

export function canonicalName(encoding: string): string {
  const name = encoding.trim().toLowerCase()
  return JAVA_NAMES.find(([pattern]) => pattern.test(name))?.[1] ?? name.replace(/^iso8859_/, 'iso-8859-')
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = ''
  for (let offset = 0; offset + 4 <= bytes.length; offset += 4) {
    const point = littleEndian ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset)
    text += String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd)
  }
  return text
}

/** Decodes bytes in an encoding that is given by its Java name or its WHATWG label. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  const name = canonicalName(encoding)
  if (name === 'utf-8') return bytes.toString('utf8')
  if (name === 'iso-8859-1') return bytes.toString('latin1')
  if (name === 'windows-1252') {
    return bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252.charAt(c.charCodeAt(0) - 0x80))
  }
  if (name.startsWith('utf-32')) return decodeUtf32(bytes, name === 'utf-32le')
  try {
    return new TextDecoder(name).decode(bytes)
  } catch {
    throw new GateError(`${quote(encoding)} is not a known encoding`)
  }
}

/** Detects UTF-16 without a byte-order mark. In mostly ASCII text, every other byte is zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length % 2 !== 0) return undefined
  const length = Math.min(bytes.length, SNIFF_BYTES)
  let [even, odd] = [0, 0]
  for (let index = 0; index < length; index += 2) {
    if (bytes[index] === 0) even++
    if (bytes[index + 1] === 0) odd++
  }
  if (odd > length / 4 && even < odd / 8) return 'utf-16le'
  return even > length / 4 && odd < even / 8 ? 'utf-16be' : undefined
}

function declaredInXml(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, SNIFF_BYTES)
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1]
  // An XML declaration that can be read as single bytes is not in UTF-16, whatever encoding it names.
  return declared && !/^utf-?(8|16|32)/i.test(declared) ? declared : undefined
}

/** Detects the encoding from the start of a text that has no byte-order mark. */
export const sniffEncoding = (bytes: Buffer): string | undefined =>
  unmarkedUtf16(bytes) ?? declaredInXml(bytes)

function strictUtf8(bytes: Buffer): string | undefined {
  const text = bytes.toString('utf8')
  return !text.includes('\ufffd') || Buffer.from(text).equals(bytes) ? text : undefined
}

export interface DecodeOptions {
  /** The encoding that the user or a response header specified. A byte-order mark takes precedence. */
  encoding?: string
  /** The format defaults to Latin-1, so `onGuess` is called only if the bytes do not look like Latin-1. */
  isLatinByDefault?: boolean
  /** Called when the encoding is unknown and Windows-1252 is assumed. */
  onGuess?: (message: string) => void
}

/** Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or a declared or legacy encoding. */
export function decodeText(
  bytes: Buffer,
  { encoding, isLatinByDefault, onGuess }: DecodeOptions = {},
): string {
  const marked = splitAtBom(bytes)
  if (marked) return decodeAs(marked.rest, marked.encoding)
  const known = encoding ?? sniffEncoding(bytes)
  if (known) return decodeAs(bytes, known)
  const text = strictUtf8(bytes)
  if (text !== undefined) return text
  const isExpected = isLatinByDefault && !UNLIKE_LATIN.test(bytes.toString('latin1'))
  if (!isExpected) onGuess?.('is not UTF-8 and declares no encoding, so it was read as Windows-1252')
  return decodeAs(bytes, 'windows-1252')
}

export const normalizeLineEnds = (text: string): string => replaceFlat(text, /\r\n?/, '\n')
