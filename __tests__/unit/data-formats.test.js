import fc from 'fast-check'
import * as jsonc from 'jsonc-parser'
import { SaxesParser } from 'saxes'
import * as smolToml from 'smol-toml'
import { describe, expect, it } from 'vitest'
import YAML from 'yaml'
import { Numeral } from '../../src/engine/model/value.ts'
import { XmlReader } from '../../src/syntax/xml/reader.ts'
import { isDotenvName, parseDotenv } from '../../src/values/data/formats/dotenv.ts'
import { parseJson, readJson } from '../../src/values/data/formats/json.ts'
import { runToCompletion, runWithPauses } from '../../src/values/data/formats/parsing.ts'
import { readToml } from '../../src/values/data/formats/toml.ts'
import { readXml } from '../../src/values/data/formats/xml.ts'
import { readYaml } from '../../src/values/data/formats/yaml/index.ts'

const SEEDED = { seed: 1, numRuns: 150 }

/** Plain data, with each `Numeral` as its `text` or its `number`. */
function plain(value, as) {
  if (value instanceof Numeral) return value[as]
  if (Array.isArray(value)) return value.map((item) => plain(item, as))
  if (typeof value !== 'object' || value === null) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item, as)]))
}

describe('JSON', () => {
  it('keeps the spelling of numbers, and leaves alone what looks like them in strings', () => {
    const data = parseJson(
      '{"a": [1.10, 1.5, -0, 1E3, 9007199254740993, null], "1.0": "\\\\", "b": "\\" 1.0 //"}',
    )
    expect(plain(data, 'text')).toEqual({
      a: ['1.10', 1.5, '-0', '1E3', '9007199254740993', null],
      '1.0': '\\',
      b: '" 1.0 //',
    })
    expect(plain(data, 'number').a).toEqual([1.1, 1.5, -0, 1000, 2 ** 53, null])
    expect(parseJson('1.0')).toEqual(new Numeral('1.0', 1))
  })

  it('accepts what the parser of Visual Studio Code accepts, with the same data', () => {
    const token = fc.constantFrom(
      ...'[ ] [ ] { } , , : "k": "a" 1 1.0 01 1. - null /*,*/ /* /'.split(' '),
      '//]\n',
      ' ',
    )
    const agrees = (tokens) => {
      const [text, errors] = [`[${tokens.join('')}]`, []]
      const wanted = jsonc.parse(text, errors, { allowTrailingComma: true })
      if (errors.length > 0) expect(() => parseJson(text), text).toThrow(/^line \d+, column \d+: /)
      else expect(plain(parseJson(text), 'number'), text).toEqual(wanted)
    }
    fc.assert(fc.property(fc.array(token, { maxLength: 5 }), agrees), { ...SEEDED, numRuns: 2000 })
  })

  it.each([
    ['{"a": 1.10, /* x\n */ "b": sesame}', "line 2, column 10: unexpected 's'"],
    ['{1.0: 2}', "line 1, column 2: unexpected '1'"],
    ['[1.0, 2', 'line 1, column 8: it ends too early'],
    ['// nothing', 'it is empty'],
  ])('refuses %j', (text, message) => expect(() => parseJson(text)).toThrow(new RegExp(`^${message}$`)))
})

describe('TOML', () => {
  const TEXT = String.raw`
1.10 = 1.10 # 2.0 "
a = [1_000, 0xFF, +1, 1e3, -inf, [ 2.0,
  3.0 ], { 4.0 = 4.0, b = [5.0], 6.0 = 6 }, 7.0]
s = ["1.0 \" 1.0", '1.0\', """ 1.0 "" \""" """", ''' ' 1.0''''', 8.0]
[[2.0]]
3.0 = 9007199254740993
day = 2026-01-02
`
  it('keeps the spelling of numbers, and of no key or string', () => {
    expect(plain(runToCompletion(readToml(TEXT)), 'text')).toEqual({
      1: { 10: '1.10' },
      a: [
        '1_000',
        '0xFF',
        '+1',
        '1e3',
        '-inf',
        ['2.0', '3.0'],
        { 4: { 0: '4.0' }, b: ['5.0'], 6: { 0: 6 } },
        '7.0',
      ],
      s: [...smolToml.parse(TEXT, { integersAsBigInt: true }).s.slice(0, -1), '8.0'],
      2: { 0: [{ 3: { 0: '9007199254740993' }, day: '2026-01-02' }] },
    })
  })

  it('takes for a number exactly what the parser does', () => {
    const agrees = (parts) => {
      const text = `a = ${parts.join('')}`
      let wanted
      try {
        wanted = Number(smolToml.parse(text, { integersAsBigInt: 'asNeeded' }).a)
      } catch (error) {
        return void expect(() => runToCompletion(readToml(text)), text).toThrow(
          `line 1, column ${error.column}`,
        )
      }
      expect(plain(runToCompletion(readToml(text)), 'number').a + 0, text).toBe(wanted + 0)
    }
    const part = fc.constantFrom(...'0 1 1 9 _ . e E + - 0x 0o 0b f inf nan'.split(' '))
    fc.assert(fc.property(fc.array(part, { maxLength: 5 }), agrees), { ...SEEDED, numRuns: 2000 })
  })
})

describe('YAML', () => {
  /** A piece of 1 cuts the text wherever it can be cut. */
  function expectAgreement(text) {
    const documents = YAML.parseAllDocuments(text, { merge: true, logLevel: 'silent' })
    expect(documents.flatMap(({ errors }) => errors)).toEqual([])
    const wanted = documents.map((document) => document.toJS())
    for (const piece of [1, 10, 1e6])
      expect(plain(runToCompletion(readYaml(text, piece)), 'number'), text).toEqual(
        wanted.length > 1 ? wanted : (wanted[0] ?? ''),
      )
  }

  it.each([
    'a: [\n  1,\n]\nb:\n  c: {\n    d: 2, # }\n  }\n  e: |\n    ]\n    {\n    }\n  f: "x\n    ] y"\n',
    'a:\n- 1\n-\n- - 2\n  - b: 3\n    c:\n    - 4\nd:\n',
    'a: |+\n  x: 1\n\n  - y\n\n\nb: >-\n  one\n  two\n# note\nc: one\n  two\n',
    'a: &a {x: 1, y: 2}\nb: &b\n  y: 3\n  z: 4\nc:\n  x: 0\n  <<: [*a, *b]\n  "<<": 5\nd:\n  <<: *a\n  <<: *b\n',
    '&k a: &m\n  &j b: 1\n  c: *k\nd: *m\n*j : 2\n',
    'a: !Ref 12\nb: !If [x, !Sub y]\nc: !!str 1\nd: !!int "2"\ne: !Map\n  f: ~\n  g: null\n',
    '%YAML 1.1\n---\na: yes\nb: 010\nc: 1_000\n...\n%YAML 1.2\n---\na: yes\nb: 010\n',
    '%TAG !e! tag:example.test,2026:\n---\na: 1\nb: !e!x 2\n',
    '? a\n: - 1\n  - 2\n? b\nc: 1\n',
    'a: 1\n---\n---\n- 2\n- 3\n...\n--- |\ntext\nmore: 1\n',
    '  a: 0o17\n  b: 0x1f\n  c: -.inf\n  d: 1_000\n  e: 2026-01-02\n  on: True\n',
    'a: "\x1b[0m \x7f \x9f 😀"\n__proto__: {b: 1}\n',
    '# only a comment\n',
  ])('reads %j as the yaml package does', expectAgreement)

  it('reads what the yaml package writes, in every style', () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab1 \n:-#]}"\''), maxLength: 12 })
    const { data } = fc.letrec((tie) => ({
      data: fc.oneof(
        { maxDepth: 4 },
        text,
        fc.integer(),
        fc.array(tie('data'), { maxLength: 4 }),
        fc.dictionary(text, tie('data'), { maxKeys: 4 }),
      ),
    }))
    const style = fc.record({
      indent: fc.integer({ min: 2, max: 4 }),
      indentSeq: fc.boolean(),
      collectionStyle: fc.constantFrom('block', 'block', 'flow'),
      lineWidth: fc.constantFrom(20, 80),
    })
    const agrees = (value, options) => {
      const written = YAML.stringify({ a: value, b: [value] }, options)
      // With some of these options it writes what it cannot read.
      fc.pre(YAML.parseDocument(written).errors.length === 0)
      expectAgreement(written)
    }
    fc.assert(fc.property(data, style, agrees), SEEDED)
  })

  it('keeps the spelling of numbers and keys, and reads past keys that are collections', () => {
    const text = '3.10: 1.10\nsha: 0123456\nhex: 12e4567\nt: {{ x }}\n? - a\n  - b\n: c\n---\n# end\n'
    for (const piece of [1, 1e6])
      expect(plain(runToCompletion(readYaml(text, piece)), 'text')).toEqual({
        '3.10': '1.10',
        sha: '0123456',
        hex: '12e4567',
        t: { '? 1': null },
        '? 2': 'c',
      })
  })

  const bomb = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n')
  it.each([
    ['a:\n  b: 1\n  c: 2\n  b: 3\n', /^line 4, column 3: this key is given twice$/],
    ['a:\n  b: 1\n  c: *sesame\n', /^line 3, column 6: no anchor before this alias has its name$/],
    ['a:\n  b: 1\n  c: !sesame!x 1\n', /^line 3, column \d+: undeclared tag handle$/],
    ['a:\n  b: 1\n  c: "sesame\nd: 2\n', /^line 4, column 1: [a-z ]+$/],
    ['a:\n  b: 1\n c: 2\n', /^line 3, column 2: bad indentation/],
    ['a:\n  - 1\n  b: 2\n', /^line 3, column 3: bad indentation/],
    ['a: &a [*a]', /stands inside its own anchor/],
    ['<<: 1', /<< takes a mapping/],
    ['['.repeat(600), /limit of 500 levels/],
    [`a0: &a0 x\n${bomb}`, /aliases expand to more than the limit of 64 MiB/],
  ])('refuses case %#', (text, message) => {
    for (const piece of [1, 1e6]) expect(() => runToCompletion(readYaml(text, piece))).toThrow(message)
  })
})

describe('XML', () => {
  function eventsOf(text, size) {
    const events = []
    const add = (text) =>
      typeof events.at(-1) === 'string' ? events.push(events.pop() + text) : events.push(text)
    const reader = new XmlReader({
      open: ({ name, attributes }) => events.push([name, ...attributes]),
      close: () => events.push([]),
      text: add,
      cdata: add,
    })
    for (let at = 0; at < text.length; at += size) reader.write(text.slice(at, at + size))
    reader.end()
    return events
  }

  it('tells what saxes tells, wherever the text is cut', () => {
    const text = `<?xml version="1.0"?><!DOCTYPE a [<!-- < --><!ELEMENT a ANY>]><a é='1 > "2"' b = "x\r\n&#10;&lt;">t\r\n😀&amp;<!-- <b> --><![CDATA[<c>]]]]><?pi <d>?><x:e xmlns:x="u"/><f\n></f ></a>`
    const wanted = []
    const add = (text) =>
      typeof wanted.at(-1) === 'string' ? wanted.push(wanted.pop() + text) : wanted.push(text)
    const parser = new SaxesParser()
    parser.on('opentag', ({ name, attributes }) => wanted.push([name, ...Object.entries(attributes).flat()]))
    parser.on('closetag', () => wanted.push([]))
    for (const event of ['text', 'cdata']) parser.on(event, add)
    parser.write(text).close()
    for (let size = 1; size <= text.length; size++) expect(eventsOf(text, size)).toEqual(wanted)
  })

  it.each([
    ['<a>\r\n  <b>\n<c/></a>\n', 'line 3, column 5: found </a>, but <b> from line 2 is still open'],
    ['<a>\n <b/><b c="1<2"/></a>', 'line 2, column 13: a < in an attribute'],
    ['<a>\n <b/> <![CDATA[ <b> ', 'line 2, column 7: the CDATA section is never closed'],
    ['\n<a><b/>', 'line 2, column 1: <a> is never closed'],
    ['<a/>\n<a/>', 'line 2, column 1: a document has only one root element'],
    ['<!DOCTYPE a [<!ENTITY e "<b>">]>\n<a>&e;</a>', 'line 2, column 4: <b> is never closed'],
    [' ', 'it has no element'],
  ])('places the fault in %j, wherever the text is cut', (text, message) => {
    for (let size = 1; size <= text.length; size++) expect(() => eventsOf(text, size)).toThrow(message)
  })
})

describe('a long parse', () => {
  it.each([
    ['JSON', () => readJson(`[${'1,'.repeat(1e5)} oops`)],
    ['YAML', () => readYaml(`${'- 1\n'.repeat(1e5)}oops`)],
    ['TOML', () => readToml(`a = [${'1,'.repeat(1e5)} oops`)],
    ['XML', () => readXml(`<a>${'<b/>'.repeat(1e5)}</oops>`)],
  ])('of %s stops for a signal, before it comes to the fault at the end', async (_, steps) => {
    await expect(runWithPauses(steps(), AbortSignal.abort(new Error('stopped')))).rejects.toThrow('stopped')
  })
})

describe('dotenv', () => {
  it('is known by its name', () => {
    const names = [
      '.env',
      'a/.env.local',
      'a\\prod.env',
      'env',
      '.env.properties',
      '.env.d/a',
      '.environment',
    ]
    expect(names.filter(isDotenvName)).toEqual(names.slice(0, 3))
  })

  it('has export, quotes and comments', () => {
    const text = String.raw`# A=0
export A = 1 # note
B="x \"y\"\n#z" # note
C='two
D=lines\n'
E=http://h/#top
F= # nothing
G=C:\new
H="a" or "b"
set -a
A`
    expect(Object.fromEntries(parseDotenv(text.replaceAll('\n', '\r\n'), '.env'))).toEqual({
      A: '1',
      B: 'x "y"\n#z',
      C: 'two\nD=lines\\n',
      E: 'http://h/#top',
      F: '',
      G: 'C:\\new',
      H: '"a" or "b"',
    })
    expect(() => parseDotenv('A=1\nB="x\n', '.env')).toThrow('.env, line 2: the quote is never closed')
  })
})
