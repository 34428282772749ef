import { expect, it } from 'vitest'
import { compileJavaRegex, RegexError } from '../../src/java/regex/index.ts'
import { askJava, SCALE, SEED, seeded } from '../support/oracle.js'
import { describeWith } from '../support/needs.js'

const { pick, chance, some } = seeded(SEED)
const words = ({ raw }) => raw[0].trim().split(/\s+/)

const PLAIN = [...'aaabbbAB1 -_.']
const UNUSUAL = [...'\n\n\r\t\x0b\x85\xa0\u2028éÉ\u0301ſKkKİıiσςΣǅ٣中😀𐐀𐐨&]#']
const SETS = words`. . \d \D \w \W \s \S \h \H \v \V \n \r \t \. \- \x61 \x{1F600} \u0041 \uD83D\uDE00 \0141 \cJ
  \p{Lower} \p{Upper} \P{Alpha} \p{Punct} \pL \p{Lu} \P{Ll} \p{IsLatin} \p{InGreek} \p{IsAlphabetic} \p{Mn}
  \p{javaLowerCase} \p{sc=Han} \p{IsUppercase} \Qa.\E \Q1\E \Q\E`
const RANGES = words`a-b A-Z a-z 0-9 +-a à-ÿ Α-Ω \x00-\x7f \x00-\uffff 𐐀-𐐧`
const SPECIALS = words`^ $ ^ $ \b \b \B \A \z \Z \G \R \X \1 \1 \2 \k<n>`
const OPENERS = words`( ( ( ( (?: (?: (?: (?> (?= (?! (?<= (?<! (?<n> (?i: (?-i: (?s: (?iu: (?x:`
const FLAGS = words`(?i) (?iu) (?-i) (?m) (?s) (?-d) (?m-d) (?x) (?U) (?iU) (?-s)`
const COUNTS = words`* * + + ? ? {2} {0,1} {1,2} {2,} {0} {1} {0,2}`
const SYNTAX = [
  ...'()[]{}\\^$|?*+-&,:<>=!# \n012abdikpxuQEPc',
  '(?',
  '&&',
  '[^',
  '(?x)',
  '\\Q',
  '\\E',
  '{1',
  '\\0',
]

const character = () => pick(chance(85) ? PLAIN : UNUSUAL)

function characterClass(depth) {
  const member = () => {
    if (depth > 0 && chance(15)) return characterClass(depth - 1)
    return chance(40) ? character() : pick(chance(50) ? RANGES : SETS)
  }
  const operands = some(1, chance(20) ? 3 : 1, () => some(1, 3, member).join(''))
  return `[${chance(30) ? '^' : ''}${operands.join('&&')}]`
}

function atom(depth) {
  if (depth > 0 && chance(35)) return `${pick(OPENERS)}${wellFormed(depth - 1)})`
  if (chance(55)) return character()
  if (chance(35)) return pick(SPECIALS)
  return chance(35) ? characterClass(1) : pick(SETS)
}

function wellFormed(depth) {
  const count = () => pick(COUNTS) + pick(['', '', '', '', '?', '+'])
  const piece = () => (chance(6) ? pick(FLAGS) : atom(depth) + (chance(35) ? count() : ''))
  return some(1, chance(25) ? 3 : 1, () => some(chance(8) ? 0 : 1, 3, piece).join('')).join('|')
}

/** Few letters and many groups, so that loops, captures and references meet. */
function tangled(depth) {
  const piece = () => {
    const grouped = depth > 0 && chance(50)
    const body = grouped
      ? `${pick(OPENERS.slice(0, 12))}${tangled(depth - 1)})`
      : pick(words`a a b b . \1 \2 $`)
    return body + (chance(40) ? pick(COUNTS) + pick(['', '', '', '?', '+']) : '')
  }
  return some(1, chance(30) ? 2 : 1, () => some(1, 2, piece).join('')).join('|')
}

const anyText = () => some(0, 7, character).join('')
const FAMILIES = [
  { name: 'well-formed patterns', pattern: () => wellFormed(2), text: anyText, refusals: 0.08 },
  {
    name: 'tangled groups',
    pattern: () => tangled(3),
    text: () => some(0, 6, () => pick('ab')).join(''),
    refusals: 0.2,
  },
  {
    name: 'emoji and accents',
    pattern: () =>
      some(1, 4, () =>
        pick(
          words`. .* a? 😀 \S \b \B ^ $ | \X \W \p{So} [^a] (?=.) (?=.*a) (?=\W) (?!a) (?!^) (?!.a) (.) \1 (?<!a) (?<=.) (?<!\S) (?<=\P{L}) (?<![^a]) (?<=\p{So}) (?<=a.) (?=[\udc00-\udfff]) (?=\ude00) \ud83d \ude00`,
        ),
      ).join(''),
    text: () => some(0, 4, () => pick([...'aa 😀😀𐐀\u0301\u200d🇩🏽'])).join(''),
    refusals: 0.25,
  },
  {
    name: 'random syntax',
    pattern: () => some(1, 8, () => pick(SYNTAX)).join(''),
    text: () => some(0, 5, () => pick(SYNTAX)).join(''),
    refusals: 0.02,
  },
  {
    name: 'random classes',
    pattern: () =>
      `${pick(['', '', '(?x)'])}[${some(1, 7, () => pick([...'ab-^&[] ', '&&', '\\d', '\\v'])).join('')}]`,
    text: () => 'abc-^&[] 1\n\x0b_',
    refusals: 0.25,
  },
]

const REFUSED = Symbol('refused')

function attempt(run) {
  try {
    return run()
  } catch (error) {
    if (!(error instanceof RegexError)) throw error
    return error.message.startsWith('unsupported') ? REFUSED : 'error'
  }
}

/** 'same' or 'refused', else what differs. Only a refusal to say whether there is a match counts as one. */
function compare({ pattern, flags, text }, java) {
  const options = {
    caseInsensitive: flags.includes('i'),
    multiline: flags.includes('m'),
    singleline: flags.includes('s'),
  }
  const regex = attempt(() => compileJavaRegex(pattern, options))
  if (typeof java === 'string')
    return regex === 'error' || regex === REFUSED || java === 'crash' ? 'same' : 'accepted'
  if (regex === 'error') return 'rejected'
  const found = regex === REFUSED ? REFUSED : attempt(() => regex.test(text))
  if (found === REFUSED) return 'refused'
  if (found !== java.groups.length > 0) return `found: ${found}`
  const groups = attempt(() => regex.exec(text))
  for (const [number, expected] of groups === REFUSED ? [] : java.groups.entries()) {
    const value = attempt(() => groups[number] ?? null)
    if (value !== REFUSED && value !== expected) return `group ${number}: ${value}`
  }
  const marked = attempt(() => regex.replace(text, (match) => `<${match[0]}>`, true))
  return marked === REFUSED || marked === java.marked ? 'same' : `marked: ${marked}`
}

describeWith(['java'], 'generated regular expressions, against Java', () => {
  it(
    'gives the same answers, and refuses few',
    () => {
      const cases = FAMILIES.flatMap((family) =>
        Array.from({ length: 600 * SCALE }).flatMap(() => {
          const pattern = family.pattern()
          const flags = pick(['', '', '', 'i', 'm', 's', 'ims'])
          return some(3, 3, () => ({ family: family.name, pattern, flags, text: family.text() }))
        }),
      )
      const answers = askJava(cases.map(({ pattern, flags, text }) => ['regex', pattern, flags, text]))
      const results = cases.map((one, index) => ({
        ...one,
        java: answers[index],
        ours: compare(one, answers[index]),
      }))
      const differences = results.filter(({ ours }) => ours !== 'same' && ours !== 'refused')
      differences.sort((a, b) => a.pattern.length - b.pattern.length)
      expect(differences.slice(0, 25).map((one) => JSON.stringify(one))).toEqual([])
      for (const { name, refusals } of FAMILIES) {
        const valid = results.filter(({ family, java }) => family === name && typeof java !== 'string')
        const share = (holds) => valid.filter(holds).length / valid.length
        expect
          .soft(
            share(({ ours }) => ours === 'refused'),
            `refusals among ${name}`,
          )
          .toBeLessThan(refusals)
        expect
          .soft(
            share(({ java }) => java.groups.length > 0),
            `matches among ${name}`,
          )
          .toBeGreaterThan(0.05)
      }
    },
    60_000 * SCALE,
  )
})
