import { type CharSet, codeOf, complement, LAST_CODE_POINT, setOf } from './char-set.js'
import { invalid, unsupported } from './errors.js'
import { propertyNamed } from './properties.js'
import type { Reader } from './reader.js'

export const VERTICAL_SPACE = '\n-\r\x85\u2028\u2029'
const HORIZONTAL_SPACE = ' \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000'
const HEX = /[\dA-Fa-f]/

const CONTROLS: Record<string, number> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 }
const SHORTHANDS: Record<string, { members: string; unicodeProperty?: string }> = {
  d: { members: '0-9', unicodeProperty: 'IsDigit' },
  h: { members: HORIZONTAL_SPACE },
  s: { members: ' \t-\r', unicodeProperty: 'IsWhite_Space' },
  v: { members: VERTICAL_SPACE },
  w: { members: '0-9A-Z_a-z', unicodeProperty: 'IsWord' },
}

/** Reads an escape that is allowed in a class too, after its backslash: one character, or a set. */
export function readEscape(reader: Reader, position: number): number | CharSet {
  const letter = reader.takeRaw()
  if (letter === '') throw invalid(position, 'the pattern ends in a backslash')
  if (!/[\dA-Za-z]/.test(letter)) return codeOf(letter)
  const lower = letter.toLowerCase()
  const set = lower === 'p' ? readProperty(reader, position) : shorthand(lower, reader)
  if (set) return letter === lower ? set : complement(set)
  return CONTROLS[letter] ?? readCode(letter, reader, position)
}

function shorthand(letter: string, reader: Reader): CharSet | undefined {
  const found = SHORTHANDS[letter]
  if (found?.unicodeProperty && reader.flags.has('U'))
    return propertyNamed(found.unicodeProperty, false, true)
  return found && setOf(found.members)
}

function readProperty(reader: Reader, position: number): CharSet {
  const name = reader.accept('{') ? readPropertyName(reader, position) : reader.take()
  const set = propertyNamed(name, reader.flags.has('i'), reader.flags.has('U'))
  if (!set) throw invalid(position, '\\p names no known class, category, script or block')
  return set
}

function readPropertyName(reader: Reader, position: number): string {
  let name = reader.peek() === '}' ? '' : reader.takeRaw()
  while (reader.peekRaw() !== '}') {
    if (reader.peekRaw() === '') throw invalid(position, '\\p{ is never closed')
    name += reader.takeRaw()
  }
  reader.takeRaw()
  return name
}

function readCode(letter: string, reader: Reader, position: number): number {
  switch (letter) {
    case '0':
      return readOctal(reader, position)
    case 'x':
      return readHex(reader, position)
    case 'u':
      return readUtf16(reader, position)
    case 'c':
      if (reader.peek() === '') throw invalid(position, '\\c needs a character after it')
      return codeOf(reader.take()) ^ 0x40
    case 'N':
      throw unsupported(position, 'a character given by name (write \\x{…} for \\N{…})')
    default:
      throw invalid(position, `\\${letter} has no meaning here (write \\\\ for a backslash)`)
  }
}

function readOctal(reader: Reader, position: number): number {
  const digits = reader.takeWhile(/[0-7]/, reader.peek() <= '3' ? 3 : 2)
  if (digits === '') throw invalid(position, '\\0 needs octal digits after it')
  return parseInt(digits, 8)
}

function readHex(reader: Reader, position: number): number {
  const braced = reader.accept('{')
  const digits = reader.takeWhile(HEX, braced ? Infinity : 2)
  if (braced ? digits === '' || !reader.accept('}') : digits.length < 2) {
    throw invalid(position, '\\x needs two hexadecimal digits, or some in braces')
  }
  const code = parseInt(digits, 16)
  if (code > LAST_CODE_POINT) throw invalid(position, '\\x{…} is beyond the last Unicode character')
  return code
}

/** Two `\u` escapes that form a surrogate pair are one character. */
function readUtf16(reader: Reader, position: number): number {
  const readUnit = () => {
    const digits = reader.takeWhile(HEX, 4)
    if (digits.length < 4) throw invalid(position, '\\u needs four hexadecimal digits')
    return parseInt(digits, 16)
  }
  const first = readUnit()
  if (first < 0xd800 || first > 0xdbff) return first
  const pair = reader.tryRead(() => {
    if (!reader.accept('\\') || !reader.accept('u')) return undefined
    const code = codeOf(String.fromCharCode(first, readUnit()))
    return code > 0xffff ? code : undefined
  })
  return pair ?? first
}
