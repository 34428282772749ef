import { expect, it } from 'vitest'
import { complement, intersection, LAST_CODE_POINT, setOf } from '../../src/java/regex/char-set.ts'
import { parsePattern } from '../../src/java/regex/parse.ts'
import { askJava } from '../support/oracle.js'
import { describeWith } from '../support/needs.js'

const NAMES =
  `ASCII Alnum Alpha Blank Cntrl Digit Graph L1 Lower Print Punct Space Upper XDigit all LD L LC C Cs Z
  javaAlphabetic javaDefined javaDigit javaISOControl javaIdentifierIgnorable javaIdeographic javaJavaIdentifierPart
  javaJavaIdentifierStart javaLetter javaLetterOrDigit javaLowerCase javaMirrored javaSpaceChar javaTitleCase
  javaUnicodeIdentifierPart javaUnicodeIdentifierStart javaUpperCase javaWhitespace IsAlnum IsBlank IsGraph IsPrint
  IsPunct IsXDigit IsAssigned IsControl IsJoin_Control IsWhite_Space IsWord IsLatn IsOld_Italic sc=signwriting
  IsUnknown InGreek InLatin-1Supplement blk=CJK_UNIFIED_IDEOGRAPHS InSupplementary_Private_Use_Area_B`.split(
    /\s+/,
  )
const PATTERNS = [
  ...NAMES.map((name) => `\\p{${name}}`),
  ...[
    '\\h',
    '\\v',
    '(?U)\\s',
    '(?U)\\d',
    '(?i)\\p{Lu}',
    '(?i)\\p{IsLower}',
    '(?iu)[a-z]',
    '(?iu)[\\u0100-\\u2000]',
  ],
]

/** Characters whose properties Unicode has changed since version 13, which is Java 17's. */
const RECLASSIFIED = setOf(
  '\u0295\u0363-\u036f\u0c04\u0f82\u0f83\u10fc\u1dd3-\u1de6\u226d\uab69\u{11080}\u{11081}',
)

const between = (edges) =>
  edges.flatMap((first, index) => (index % 2 ? [] : [[first, (edges[index + 1] ?? LAST_CODE_POINT + 1) - 1]]))

describeWith(['java'], 'named character classes', () => {
  it('have the same members as in Java, among the characters it knows', () => {
    const [assigned, ...sets] = askJava(['\\P{Cn}', ...PATTERNS].map((pattern) => ['members', pattern])).map(
      between,
    )
    const comparable = (set) => intersection([set, assigned, complement(RECLASSIFIED)])
    PATTERNS.forEach((pattern, index) => {
      const [{ set }] = parsePattern(pattern, '').root.items
      expect.soft(comparable(set), pattern).toEqual(comparable(sets[index]))
    })
  })
})
