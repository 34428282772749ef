// For a longer run: FUZZ_RUNS=200000 FUZZ_SEED=7 npx vitest run fuzz.test
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { GateError } from '../../src/support/errors.ts'
import { placeOf } from '../../src/support/position.ts'
import { makeSource, parseSource } from '../../src/syntax/parse.ts'
import { scratch } from '../support/scratch.js'

const numRuns = Number(process.env.FUZZ_RUNS ?? 1500)
const check = (...parts) =>
  fc.assert(fc.asyncProperty(...parts), { numRuns, seed: Number(process.env.FUZZ_SEED ?? 1) })
const options = { workingDirectory: scratch({ here: 'text' }), properties: { set: 'yes' }, env: {} }

const soup = (pieces, lead = '') =>
  fc
    .array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...pieces) },
        fc.string({ unit: 'binary', maxLength: 2 }),
      ),
      { maxLength: 25 },
    )
    .map((parts) => lead + parts.join(''))

const EXPRESSION_PIECES = [
  ...'()[].,=!<>\'"#$ \n:?-',
  'and ',
  'or ',
  'not ',
  'xor ',
  '==',
  '&&',
  'true',
  'a',
  'env',
  '1',
  '1.5',
  "'s'",
  '"${a}"',
  'os(',
  'a: ',
  '${{',
  '  ',
]
const XML_PIECES = [
  ...'<>/="\'&; \n:[]%',
  '<and>',
  '</and>',
  '<or/>',
  '<a ',
  'b="c"',
  'x:y',
  'xmlns:x="u"',
  '/>',
  '<!--',
  '-->',
  '<![CDATA[',
  ']]>',
  '<?',
  '?>',
  '<?xml ',
  '<!DOCTYPE a [',
  '<!ENTITY e "',
  '">',
  ']>',
  '&e;',
  '&#60;',
  '&amp;',
  'constructor',
  '__proto__',
  '<expression>',
  '</expression>',
]
const SAMPLES = [
  '<?xml version="1.0"?><!DOCTYPE p [<!ENTITY e "<or/>"><!ENTITY v "1&#46;2">]><and xmlns:x="u" x:a="&v;">&e;<!-- c --><?p i?><expression><![CDATA[1 < 2]]></expression></and>',
  "a: json('f').b[0]['c'] >= -1.5 and not (x || !y) # c\nb?:\n  <not><or/></not>\nc: f(\"${v}\", n='it''s')",
]
const mutated = fc
  .tuple(
    fc.constantFrom(...SAMPLES),
    fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ...XML_PIECES, ...EXPRESSION_PIECES)), {
      maxLength: 3,
    }),
  )
  .map(([sample, edits]) =>
    edits.reduce((text, [where, length, piece]) => {
      const start = where % (text.length + 1)
      return text.slice(0, start) + piece + text.slice(start + length)
    }, sample),
  )

async function expectTreeOrPlacedError(text) {
  const source = makeSource(text)
  const outcome = await parseSource(source).catch((error) => error)
  if (!(outcome instanceof Error)) return void expect(['single', 'checklist']).toContain(outcome.kind)
  expect(outcome).toBeInstanceOf(GateError)
  const { line, column, lineText } = placeOf(outcome.at)
  expect(source.text.split('\n')[line - 1]).toBe(lineText)
  expect(column).toBeGreaterThan(0)
  expect(column).toBeLessThanOrEqual(lineText.length + 1)
}

describe('the parsers end in a tree or an error with a place', { timeout: numRuns * 40 }, () => {
  it('for any text', () => check(fc.string({ unit: 'binary' }), expectTreeOrPlacedError))
  it('for pieces of expressions', () => check(soup(EXPRESSION_PIECES), expectTreeOrPlacedError))
  it('for pieces of XML', () => check(soup(XML_PIECES, '<'), expectTreeOrPlacedError))
  it('for pieces of XML inside an element', () =>
    check(
      soup(XML_PIECES, '<and>').map((text) => `${text}</and>`),
      expectTreeOrPlacedError,
    ))
  it('for damaged sources', () => check(mutated, expectTreeOrPlacedError))
})

const inQuotes = (text) => `'${text.replaceAll("'", "''")}'`
const inXml = (text) =>
  text.replaceAll('$', '$$$$').replace(/[&<"\n\t]/g, (character) => `&#${character.charCodeAt(0)};`)
const word = fc.string({ unit: fc.constantFrom(...'aA é\'"$&<#\\}\n\t'), maxLength: 3 })

/** A condition in both syntaxes, with the verdict that it must have. */
const leaf = fc.oneof(
  fc.tuple(word, word).map(([a, b]) => ({
    expression: `${inQuotes(a)} == ${inQuotes(b)}`,
    xml: `<equals arg1="${inXml(a)}" arg2="${inXml(b)}"/>`,
    verdict: `${a === b}`,
  })),
  fc.tuple(word, word).map(([a, b]) => ({
    expression: `contains(${inQuotes(a)}, ${inQuotes(b)})`,
    xml: `<contains string="${inXml(a)}" substring="${inXml(b)}"/>`,
    verdict: `${a.includes(b)}`,
  })),
  fc.constantFrom(
    { expression: 'isset(set)', xml: '<isset property="set"/>', verdict: 'true' },
    { expression: 'set', xml: '<istrue value="${set}"/>', verdict: 'true' },
    { expression: "available('absent')", xml: '<available file="absent"/>', verdict: 'false' },
    { expression: "exists('h*')", xml: '<exists pattern="h*"/>', verdict: 'true' },
  ),
  fc.constantFrom(
    { expression: "os('no-family')", xml: '<os family="no-family"/>', verdict: 'error' },
    {
      expression: "resourcecount(fileset('absent'), count=0)",
      xml: '<resourcecount count="0"><fileset dir="absent"/></resourcecount>',
      verdict: 'error',
    },
  ),
)

const VERDICTS = {
  and: (verdicts) => verdicts.find((each) => each !== 'true') ?? 'true',
  or: (verdicts) => verdicts.find((each) => each !== 'false') ?? 'false',
  xor: (verdicts) =>
    verdicts.includes('error') ? 'error' : `${verdicts.filter((each) => each === 'true').length % 2 === 1}`,
}

const { twin } = fc.letrec((tie) => ({
  twin: fc.oneof(
    { maxDepth: 4 },
    leaf,
    tie('twin').map(({ expression, xml, verdict }) => ({
      expression: `not (${expression})`,
      xml: `<not>${xml}</not>`,
      verdict: { true: 'false', false: 'true', error: 'error' }[verdict],
    })),
    fc
      .tuple(fc.constantFrom('and', 'or', 'xor'), fc.array(tie('twin'), { minLength: 2, maxLength: 3 }))
      .map(([name, operands]) => ({
        expression: operands.map(({ expression }) => `(${expression})`).join(` ${name} `),
        xml: `<${name}>${operands.map(({ xml }) => xml).join('')}</${name}>`,
        verdict: VERDICTS[name](operands.map(({ verdict }) => verdict)),
      })),
  ),
}))

const hasError = ({ result, children = [] }) => result === 'error' || children.some(hasError)

describe('evaluation', { timeout: numRuns * 80 }, () => {
  it('gives an expression and its XML twin the same, right verdict', () =>
    check(twin, async ({ expression, xml, verdict }) => {
      expect((await evaluate(expression, options)).result).toBe(verdict)
      expect((await evaluate(xml, options)).result).toBe(verdict)
    }))

  it('never passes where an error was evaluated, whatever surrounds it', async () => {
    const surroundings = fc.constantFrom(
      ({ expression }) => `(${expression}) == true or true`,
      ({ xml }) => `a: true\nb?: ${xml}`,
      ({ xml }) => `<condition property="p" else="no">${xml}</condition><and/>`,
      ({ xml }) => `<au:assertFalse>${xml}</au:assertFalse>`,
      ({ xml }) => `<fail><condition>${xml}</condition></fail>`,
      ({ xml }) => `<waitfor maxwait="0" timeoutproperty="t">${xml}</waitfor><and/>`,
    )
    let errors = 0
    await check(twin, surroundings, async (condition, surround) => {
      const { result, checks } = await evaluate(surround(condition), options)
      const isError = condition.verdict === 'error'
      expect(result === 'error').toBe(isError)
      expect(checks.some(({ explanation }) => hasError(explanation))).toBe(isError)
      errors += Number(isError)
    })
    expect(errors).toBeGreaterThan(numRuns / 10)
  })
})
