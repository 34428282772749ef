import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import YAML from 'yaml'
import { placeOf } from '../../src/support/position.js'
import { get, parseYaml, sourceOf, textOf } from '../../src/workflows/yaml.js'

const parse = (text) => parseYaml({ text })
const plain = (node) =>
  node.kind === 'map'
    ? Object.fromEntries(Array.from(node.entries, ([name, { value }]) => [name, plain(value)]))
    : (node.items?.map(plain) ?? node.text)

function place(position) {
  const { line, column } = placeOf(position)
  return `${line}:${column}`
}

describe('the place of a scalar’s text', () => {
  it.each([
    ['a: one X', '1:8', '1:9'],
    ['a: one\n\n  two X\nb: 1', '3:7', '3:8'],
    ["a: 'it''s X'", '1:11', '1:12'],
    ['a: "\\t\\x41\\u00e9\\U0001F600 \\\n   X"', '2:4', '2:5'],
    ['a: |\n  one\n    X\nb: 1', '3:5', '3:6'],
    ['a: >2- # note\n    one\n\n  two\n  X\n\nb: 1', '5:3', '5:4'],
    ['a: |+\r\n  é😀 X\r\n\r\nb: 1', '2:7', '3:1'],
    ['\ufeffb: &b one X\r\na: *b', '1:11', '1:12'],
    ['b: [\n  1\n]\nc: {\n}\na: one X', '6:8', '6:9'],
    ['{ b: [1], a: "one\n  X" }', '2:3', '2:4'],
  ])('in %j', (text, ofX, ofEnd) => {
    const source = sourceOf(get(parse(text), 'a'))
    const at = (offset) => place({ source, offset })
    expect([at(source.text.indexOf('X')), at(source.text.length)]).toEqual([ofX, ofEnd])
  })

  it.each([
    ['a: one two # note', 'one two', 'plain'],
    ['a: &b "one"', '"one"', 'quoted'],
    ["a: ''", "''", 'quoted'],
    ['a: |- # a > b\n  one\n\nb: 1', '|- # a > b\n  one', 'literal'],
    ['a: # |\n  >\n  one\n', '>\n  one', 'folded'],
    ['a: |', '|', 'literal'],
    ['a:\nb: 1', '', 'plain'],
  ])('spans what is written in %j', (text, written, style) => {
    const scalar = get(parse(text), 'a')
    expect([text.slice(scalar.at.offset, scalar.end.offset), scalar.style]).toEqual([written, style])
  })

  const PIECES = ['a', 'bc', ' ', '  ', '\n', '\n\n', '\t', "'", '"', '\\', '#', ': ', 'é', '😀', '\x07', ']']
  const documents = fc.record({
    value: fc.array(fc.constantFrom(...PIECES), { maxLength: 30, size: 'max' }).map((each) => each.join('')),
    type: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'),
    collectionStyle: fc.constantFrom('block', 'block', 'flow'),
    lineWidth: fc.constantFrom(0, 12, 20),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    mark: fc.constantFrom('', '\ufeff'),
  })

  it('agrees with the yaml package on the text, and on what is written at each offset', () => {
    const check = ({ value, type, lineEnd, mark, ...options }) => {
      const document = new YAML.Document({ é: [{ first: value, z: 1 }] })
      const node = Object.assign(document.getIn(['é', 0, 'first'], true), { type })
      document.set('again', document.createAlias(node))
      const layout = { ...options, minContentWidth: 0, doubleQuotedMinMultiLineLength: 10 }
      const text = document.toString(layout).replaceAll('\n', lineEnd)
      const oracle = YAML.parseDocument(text)
      const expected = oracle.getIn(['é', 0, 'first'], true)
      // Its writer has faults, mostly in blocks of nothing but blanks.
      fc.pre(oracle.errors.length === 0 && expected.value === value && value.trim() !== '')

      const scalar = get(parse(mark + text), 'again')
      expect(scalar.text).toBe(value)
      expect(scalar.at.offset).toBe(expected.range[0])
      const { origin } = sourceOf(scalar)
      const offsets = Array.from({ length: value.length + 1 }, (_, offset) => origin(offset).offset)
      expect(offsets).toEqual(offsets.toSorted((one, other) => one - other))
      expect(new Set(offsets.slice(0, -1)).size).toBe(value.length)
      expect(offsets.at(-1)).toBeLessThanOrEqual(expected.range[1])
      for (const [index, offset] of offsets.slice(0, -1).entries()) {
        const escape = expected.type === 'QUOTE_DOUBLE' && /^\\(x..|u....|.)/.exec(text.slice(offset))
        if (/[\r\n]/.test(text[offset])) expect(value[index]).toMatch(/[ \n]/)
        else expect(escape ? YAML.parse(`"${escape[0]}"`) : text[offset]).toBe(value[index])
        // A letter put in at that place must come out at that offset.
        if (!/[abc]/.test(value[index])) continue
        const marked = YAML.parse(`${text.slice(0, offset)}X${text.slice(offset)}`)
        expect(marked.again.indexOf('X')).toBe(index)
      }
    }
    fc.assert(fc.property(documents, check), { seed: 1, numRuns: 500 })
  })
})

describe('the tree', () => {
  it('keeps scalars as text, and finds them by their keys', () => {
    const root = parse('on: { a: [3.10, true] }\nb: { c: 010 }\nd: {{ template }}\n---\nsecond: 1')
    expect(plain(root)).toEqual({ on: { a: ['3.10', 'true'] }, b: { c: '010' }, d: {} })
    expect([['b', 'c'], ['b'], ['b', 'c', 'd']].map((keys) => textOf(get(root, ...keys)))).toEqual([
      '010',
      undefined,
      undefined,
    ])
    expect(parse('# nothing\n')).toBeUndefined()
  })

  it('shares an anchored node, and merges with own keys first, then the earlier mapping', () => {
    const root = parse('a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], x: 3}\nd: *a')
    expect(plain(get(root, 'c'))).toEqual({ x: '3', y: '1', z: '2' })
    expect(get(root, 'd')).toBe(get(root, 'a'))
  })

  const laughs = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)

  it.each([
    ['a: 1\r\nb: 2\r\na: 3', '3:1', 'this key is given twice'],
    ['a: 1\r\nb:\r\n  c: d: e', '3:7', 'this is not valid YAML: '],
    ['a: [\n]\nb: "\\q"', '3:6', 'this is not valid YAML: '],
    ['a: "open', '1:9', 'this is not valid YAML: '],
    ['a: *b', '1:4', 'no anchor before this alias has its name'],
    ['a: &a [*a]', '1:8', 'this alias stands inside its own anchor'],
    ['<<: text', '1:5', '<< takes a mapping'],
    [['a0: &a0 x', ...laughs].join('\n'), '16:18', 'the aliases expand to more than the limit'],
  ])('refuses broken YAML with its place (%#)', (text, spot, message) => {
    expect.assertions(2)
    try {
      parse(text)
    } catch (error) {
      expect(error.message).toContain(message)
      expect(place(error.at)).toBe(spot)
    }
  })
})
