import vm from 'node:vm'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { compileJavaRegex, RegexError } from '../../src/java/regex/index.ts'
import { askJava } from '../support/oracle.js'
import { describeWith } from '../support/needs.js'

const r = String.raw

/** Pattern, text, and the first match or null. */
const MATCHES = [
  ['^a(?i)b$', 'aB', 'aB'],
  ['^a(?i)b$', 'AB', null],
  ['(a(?i)b|c)d', 'CD Cd', 'Cd'],
  ['(?i)é', 'É', null],
  ['(?iu)é', 'É', 'É'],
  ['(?i)k', '\u212a', null],
  ['(?iu)[ß]', 'ẞ', null],
  ['(?iu)[ᾈ-ᾏ]', 'ᾀ', 'ᾀ'],
  [r`(?i)\p{Lower}`, 'A', 'A'],
  ['(?x) a  b # comment\n [c d]', 'ab abd', 'abd'],
  ['a.b', 'a\rb', 'a\rb'],
  ['(?-d)a.b', 'a\rb', null],
  ['a$', 'a\n', 'a'],
  ['a$', 'a\n\n', null],
  ['(?m)^$', 'a\n', null],
  ['^*.jar$', 'tool.jar', '.jar'],
  ['a{2}{3}', 'aaaaaa', 'aa'],
  ['a++a', 'aaa', null],
  ['(?>ab|a)bc', 'abc', null],
  ['(?:a|ab){2}+c', 'abac', null],
  ['(?:|a)?', 'a', ''],
  ['(.*)*x', 'abx', 'abx'],
  [r`\Qa.b\E+`, 'axb a.bb', 'a.bb'],
  [r`\R\n`, '\r\n', '\r\n'],
  [r`\R{2}`, '\r\n', null],
  [r`\X`, 'e\u0301x', 'e\u0301'],
  [r`\X`, '👩‍💻!', '👩‍💻'],
  [r`\0101\x42\x{43}\u0044\cI\uD83D\uDE00`, 'ABCD\t😀', 'ABCD\t😀'],
  ['[a-z&&[^aeiou]]', 'eb', 'b'],
  ['[^a[b]]', 'abc', 'c'],
  ['[]a]+', ']a', ']a'],
  [r`[\w-.]+`, 'a-b.c', 'a-b.c'],
  [r`\p{IsGreek}\p{InCyrillic}\p{blk=Basic Latin}\p{gc=Nd}`, 'αжa٣', 'αжa٣'],
  [r`\w`, 'é', null],
  [r`(?U)\w`, 'é', 'é'],
  [r`\bcaf\b`, 'café', null],
  [r`(")?\w+\1`, 'a "b"', '"b"'],
  [r`(a)\11`, 'aa1', 'aa1'],
  [r`a\2`, 'a', null],
  [r`(?i)\b(\w+) \1\b`, 'so The the', 'The the'],
  [r`(?<=a\s*)b.`, 'b1 a  b2', 'b2'],
  [r`(?<!\S)fix`, '😀fix', null],
  [r`(?<=\p{So})x`, '😀x', null],
  ['(?<=v).+', '😀 v1', '1'],
  ['(?=.*fix)(?=.*docs)', '😀 fix', null],
]

/** Pattern, and the position of the mistake. */
const INVALID = [
  ['a{', 2],
  ['a{2,1}', 2],
  ['a{99999999999}', 2],
  ['a(b', 2],
  ['a)', 2],
  ['a**', 3],
  ['a[b', 2],
  ['[b-a]', 2],
  [r`[\b]`, 2],
  [r`\Qab\E\y`, 7],
  ['a\\', 2],
  [r`\p{constructor}`, 1],
  [r`\p{InGreek_and_Coptic}`, 1],
  [r`\x{110000}`, 1],
  [r`\k<a>`, 1],
  ['(?<a>x)(?<a>y)', 8],
  ['(?P<a>x)', 1],
  ['(?<=(a|bc)+)x', 1],
]

/** Pattern, text, and what the refusal names. Java accepts them all. */
const REFUSED = [
  [r`\N{DIGIT ONE}`, '1', 'by name'],
  [r`\b{g}`, 'a', r`\b{g}`],
  ['(?c)a', 'a', 'canonical'],
  ['[a&&]', 'a', 'nothing on one side'],
  ['[a-c&&[a]b&&b]', 'a', 'a second &&'],
  ['(?<=a*b*)c', 'abc', 'without a maximum length'],
  ['(?<=a{1,2}+)b', 'ab', 'in a look-behind'],
  [r`(?<=\X{2})b`, 'ab', 'in a look-behind'],
  ['(?<=^.)x', '😀x', 'emoji'],
  [r`(?i)(.)\1`, '😀😀🏽', 'emoji'],
  [r`\B.`, '𐐀', 'emoji'],
  [r`\X.`, '😀\u0301', 'emoji'],
  [r`\B`, 'a😀a', 'emoji'],
  [r`\X`, 'कि', 'this script'],
  ['(?iu)aß', 'aẞ', 'capital form'],
  [r`(a)(?i)\1`, 'aA', 'ignores case'],
  [r`(?iu)(é)\1`, 'éÉ', 'beyond ASCII'],
  [r`(?:(a)|b)+\1`, 'aba', 'earlier attempt'],
  [r`(a*)?b\1`, 'b', 'unset or empty'],
  ['(?:^|a){2}b', 'ab', 'minimum count'],
  ['(?>(?:|a)*)b', 'ab', 'prefers to match nothing'],
]

afterEach(() => vi.restoreAllMocks())

describe('Java regular expressions', () => {
  it.each(MATCHES)('%j in %j finds %j', (pattern, text, match) => {
    expect(compileJavaRegex(pattern).exec(text)?.[0] ?? null).toBe(match)
  })

  it.each(INVALID)('rejects %j at position %i', (pattern, position) => {
    expect(() => compileJavaRegex(pattern)).toThrow(`invalid regular expression at position ${position}:`)
  })

  it.each(REFUSED)('refuses %j in %j', (pattern, text, cause) => {
    expect(() => compileJavaRegex(pattern).test(text)).toThrow(cause)
  })

  it.each([
    ['caseInsensitive', 'A'],
    ['multiline', '^b'],
    ['singleline', 'a.b'],
  ])('honours %s', (option, pattern) => {
    expect(compileJavaRegex(pattern).test('a\nb')).toBe(false)
    expect(compileJavaRegex(pattern, { [option]: true }).test('a\nb')).toBe(true)
  })

  it('numbers groups as Java does, whatever the translation adds', () => {
    expect(compileJavaRegex('(?>a)(b)c++(?<x>d)(e)?').exec('abcd')).toEqual(['abcd', 'b', 'd', undefined])
  })

  it('refuses only the groups that Java might fill differently', () => {
    const groups = compileJavaRegex('(x)(?:(a)|b)+').exec('xab')
    expect([groups[0], groups[1]]).toEqual(['xab', 'x'])
    expect(() => groups[2]).toThrow(RegexError)
  })

  it('says whether a loop that prefers nothing matches, but not what', () => {
    expect(compileJavaRegex('(?:|a)*').test('aa')).toBe(true)
    expect(() => compileJavaRegex('(?:|a)*').exec('aa')).toThrow(RegexError)
  })

  it.each([
    ['a', false, '[a]b a'],
    ['a', true, '[a]b [a]'],
    ['a*', true, '[a][]b[] [a][]'],
    [r`\G\w`, true, '[a][b] a'],
  ])('replaces %j (all: %s)', (pattern, all, expected) => {
    expect(compileJavaRegex(pattern).replace('ab a', (groups) => `[${groups[0]}]`, all)).toBe(expected)
  })

  it('finds the first of many texts that matches', () => {
    expect(compileJavaRegex('^b').firstMatchIndex(['ab', 'b', 'b'])).toBe(1)
    expect(compileJavaRegex('^b').firstMatchIndex(['ab'])).toBe(-1)
  })

  it.each(['(', '[', '(?<='])('rejects endless nesting of %s', (opener) => {
    expect(() => compileJavaRegex(opener.repeat(50_000))).toThrow('levels deep')
  })

  it('does not quote a pattern that is too large', () => {
    expect(() => compileJavaRegex('(a)'.repeat(40_000)).test('a')).toThrow(
      /^the regular expression is too large$/,
    )
  })

  it('stops a match that runs away', () => {
    expect(() => compileJavaRegex('^(a+)+$').test(`${'a'.repeat(60)}!`)).toThrow('stopped after 5 seconds')
  })

  it.each([
    [r`.*\.jar$`, 0],
    [r`^(.*)-(\d+(\.\d+)*)\.(jar|war)$`, 0],
    [r`^(\w+/)*\w+`, 0],
    [r`^(\w+/?)*`, 1],
    ['(l|l)*', 1],
    ['.*.*.*.*.*.*.*.*', 1],
  ])('sets a timer for %j on a file name %i times', (pattern, times) => {
    const timed = vi.spyOn(vm.Script.prototype, 'runInContext')
    expect(compileJavaRegex(pattern).test('lib/commons/commons-lang3-3.12.0.jar')).toBe(true)
    expect(timed).toHaveBeenCalledTimes(times)
  })
})

describeWith(['java'], 'the tables of regular expressions', () => {
  it('say what Java says', () => {
    const rows = [...MATCHES, ...REFUSED, ...INVALID.map(([pattern]) => [pattern, ''])]
    const answers = askJava(rows.map(([pattern, text]) => ['regex', pattern, '', text]))
    expect(
      answers.map((answer) => (answer.groups ? (answer.groups[0] ?? null) : { rejected: answer })),
    ).toEqual([
      ...MATCHES.map(([, , match]) => match),
      ...REFUSED.map(() => expect.toSatisfy((match) => match === null || typeof match === 'string')),
      ...INVALID.map(() => ({ rejected: 'error' })),
    ])
  })
})
