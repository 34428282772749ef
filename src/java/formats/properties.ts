import { decodeText } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' }

function unescape(text: string, where: string): string {
  return text.replace(/\\(u[0-9a-fA-F]{4}|.|$)/gs, (_, escape: string) => {
    if (escape === 'u') throw new GateError(`${where}: \\u needs four hex digits; write \\\\ for a backslash`)
    return escape.length === 5
      ? String.fromCharCode(parseInt(escape.slice(1), 16))
      : (ESCAPES[escape] ?? escape)
  })
}

function continues(line: string): boolean {
  let start = line.length
  while (line[start - 1] === '\\') start--
  return (line.length - start) % 2 === 1
}

function keyLength(line: string): number {
  let length = 0
  while (length < line.length && !'=: \t\f'.includes(line.charAt(length)))
    length += line[length] === '\\' ? 2 : 1
  return length
}

/** Parses Java's `.properties` format. If a name occurs twice, the later entry wins. */
export function parseProperties(text: string, shownName: string): Map<string, string> {
  const entries = new Map<string, string>()
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.replace(/^[ \t\f]+/, ''))
  for (let index = 0; index < lines.length; index++) {
    let part = lines[index] ?? ''
    if (part === '' || part.startsWith('#') || part.startsWith('!')) continue
    const where = `${shownName}, line ${index + 1}`
    let line = ''
    for (; continues(part); part = lines[++index] ?? '') line += part.slice(0, -1)
    line += part
    const key = line.slice(0, keyLength(line))
    const value = line.slice(key.length).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '')
    entries.set(unescape(key, where), unescape(value, where))
  }
  return entries
}

/** Java reads these files as ISO-8859-1, so that is the fallback for a file that is not valid Unicode. */
export const decodePropertiesText = (
  bytes: Buffer,
  shownName: string,
  { encoding, warn }: { encoding?: string; warn?: (message: string) => void },
): string =>
  decodeText(bytes, {
    encoding,
    isLatinByDefault: true,
    onGuess: (message) => warn?.(`${shownName} ${message}; save it as UTF-8`),
  })

export const decodeProperties = (
  bytes: Buffer,
  shownName: string,
  warn?: (message: string) => void,
): Map<string, string> => parseProperties(decodePropertiesText(bytes, shownName, { warn }), shownName)
