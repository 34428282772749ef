import { blockNamed } from './blocks.js'
import { type CharSet, setOf } from './char-set.js'
import { membersOf } from './unicode.js'

const CATEGORY = /^(?:L[ultmoC]?|M[nec]?|N[dlo]?|Z[slp]?|C[cfosn]?|P[dsecoif]?|S[mcko]?)$/
const ANY_CASE = '[\\p{Lowercase}\\p{Uppercase}\\p{Lt}]'
const IGNORABLE = '\\0-\\x08\\x0e-\\x1b\\x7f-\\x9f\\p{Cf}'
const HEX_DIGIT = '[\\p{Nd}\\p{Hex_Digit}]'
export const UNICODE_WORD = '[\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}]'

/** The values are arguments for `setOf`. */
const ASCII_CLASSES: Record<string, string> = {
  ASCII: '\0-\x7f',
  Alnum: '0-9A-Za-z',
  Alpha: 'A-Za-z',
  Blank: ' \t',
  Cntrl: '\0-\x1f\x7f',
  Digit: '0-9',
  Graph: '!-~',
  L1: '\0-\xff',
  Lower: 'a-z',
  Print: ' -~',
  Punct: '!-/:-@[-`{-~',
  Space: ' \t-\r',
  Upper: 'A-Z',
  XDigit: '0-9A-Fa-f',
  all: '\0-\u{10ffff}',
}

/** Here and below, the values are JavaScript classes. */
const JAVA_CLASSES: Record<string, string> = {
  LD: '[\\p{L}\\p{Nd}]',
  javaAlphabetic: '\\p{Alphabetic}',
  javaDefined: '\\P{Cn}',
  javaDigit: '\\p{Nd}',
  javaISOControl: '\\p{Cc}',
  javaIdentifierIgnorable: `[${IGNORABLE}]`,
  javaIdeographic: '\\p{Ideographic}',
  javaJavaIdentifierPart: `[\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}\\p{Nd}\\p{Mc}\\p{Mn}${IGNORABLE}]`,
  javaJavaIdentifierStart: '[\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}]',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '[\\p{L}\\p{Nd}]',
  javaLowerCase: '\\p{Lowercase}',
  javaMirrored: '\\p{Bidi_Mirrored}',
  javaSpaceChar: '\\p{Z}',
  javaTitleCase: '\\p{Lt}',
  javaUnicodeIdentifierPart: `(?![\\u30fb\\uff65])[\\p{ID_Continue}\\u2e2f${IGNORABLE}]`,
  javaUnicodeIdentifierStart: '[\\p{ID_Start}\\u2e2f]',
  javaUpperCase: '\\p{Uppercase}',
  javaWhitespace: '(?![\\xa0\\u2007\\u202f])[\\p{Z}\\t-\\r\\x1c-\\x1f]',
}

const UNICODE_POSIX_CLASSES: Record<string, string> = {
  ALNUM: '[\\p{Alphabetic}\\p{Nd}]',
  ALPHA: '\\p{Alphabetic}',
  BLANK: '[\\p{Zs}\\t]',
  CNTRL: '\\p{Cc}',
  DIGIT: '\\p{Nd}',
  GRAPH: '[^\\p{Z}\\p{Cc}\\p{Cs}\\p{Cn}]',
  LOWER: '\\p{Lowercase}',
  PRINT: '[^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}]',
  PUNCT: '\\p{P}',
  SPACE: '\\p{White_Space}',
  UPPER: '\\p{Uppercase}',
  XDIGIT: HEX_DIGIT,
}

const BINARY_PROPERTIES: Record<string, string> = {
  ALPHABETIC: '\\p{Alphabetic}',
  ASSIGNED: '\\P{Cn}',
  CONTROL: '\\p{Cc}',
  HEXDIGIT: HEX_DIGIT,
  HEX_DIGIT,
  IDEOGRAPHIC: '\\p{Ideographic}',
  JOINCONTROL: '\\p{Join_Control}',
  JOIN_CONTROL: '\\p{Join_Control}',
  LETTER: '\\p{L}',
  LOWERCASE: '\\p{Lowercase}',
  NONCHARACTERCODEPOINT: '\\p{Noncharacter_Code_Point}',
  NONCHARACTER_CODE_POINT: '\\p{Noncharacter_Code_Point}',
  PUNCTUATION: '\\p{P}',
  TITLECASE: '\\p{Lt}',
  UPPERCASE: '\\p{Uppercase}',
  WHITESPACE: '\\p{White_Space}',
  WHITE_SPACE: '\\p{White_Space}',
  WORD: UNICODE_WORD,
}

/** The members of `\p{name}`, or undefined for a name that Java does not know. */
export function propertyNamed(name: string, anyCase: boolean, unicodeClasses: boolean): CharSet | undefined {
  const [, key, value = ''] = /^([^=]*)=(.*)$/s.exec(name) ?? []
  if (key !== undefined) {
    if (/^(?:sc|script)$/i.test(key)) return scriptNamed(value)
    if (/^(?:blk|block)$/i.test(key)) return blockNamed(value)
    return /^(?:gc|general_category)$/i.test(key) ? plainProperty(value, anyCase) : undefined
  }
  if (name.startsWith('In')) return blockNamed(name.slice(2))
  if (name.startsWith('Is')) {
    const rest = name.slice(2)
    return (
      lookUp(BINARY_PROPERTIES, rest.toUpperCase(), anyCase) ??
      lookUp(UNICODE_POSIX_CLASSES, rest.toUpperCase(), anyCase) ??
      plainProperty(rest, anyCase) ??
      scriptNamed(rest)
    )
  }
  const posix = unicodeClasses ? lookUp(UNICODE_POSIX_CLASSES, name.toUpperCase(), anyCase) : undefined
  return posix ?? plainProperty(name, anyCase)
}

/** The members of `[:name:]`, which are those of Java's `\p{Name}`. */
export function posixClassNamed(
  name: string,
  anyCase: boolean,
  unicodeClasses: boolean,
): CharSet | undefined {
  if (name === 'word') return unicodeClasses ? membersOf(UNICODE_WORD) : setOf('0-9A-Z_a-z')
  const known = Object.keys(ASCII_CLASSES).find((each) => each !== name && each.toLowerCase() === name)
  return known === undefined ? undefined : propertyNamed(known, anyCase, unicodeClasses)
}

function plainProperty(name: string, anyCase: boolean): CharSet | undefined {
  if (CATEGORY.test(name)) return membersOf(`\\p{${anyCase && /^L[ult]$/.test(name) ? 'LC' : name}}`)
  const ascii = entry(ASCII_CLASSES, anyCase && (name === 'Lower' || name === 'Upper') ? 'Alpha' : name)
  return ascii === undefined ? lookUp(JAVA_CLASSES, name, anyCase) : setOf(ascii)
}

function lookUp(table: Record<string, string>, name: string, anyCase: boolean): CharSet | undefined {
  const source = entry(table, name)
  if (source === undefined) return undefined
  return membersOf(anyCase && ANY_CASE.includes(source) ? ANY_CASE : source)
}

function entry(table: Record<string, string>, name: string): string | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined
}

/** Java accepts script names in any letter case, but JavaScript only in Unicode's capitalisation. */
function scriptNamed(name: string): CharSet | undefined {
  if (!/^\w+$/.test(name)) return undefined
  if (/^(?:unknown|zzzz)$/i.test(name)) return membersOf('[\\p{Cn}\\p{Co}\\p{Cs}]')
  const capitalized = name
    .toLowerCase()
    .replace(/(?<=^|_)[a-z]|(?<=^sign)w/g, (letter) => letter.toUpperCase())
  try {
    return membersOf(`\\p{Script=${capitalized}}`)
  } catch (error) {
    if (error instanceof SyntaxError) return undefined
    throw error
  }
}
