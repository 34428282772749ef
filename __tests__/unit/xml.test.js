import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { Cursor } from '../../src/syntax/xml/cursor.ts'
import { decodeCharacters } from '../../src/syntax/xml/entities.ts'
import { parseXml } from '../../src/syntax/xml/parser.ts'
import { Scanner } from '../../src/syntax/xml/scanner.ts'

describe('XML 1.0', () => {
  it.each([
    '<equals arg1="&lt;&#65;&#x1F600;&quot;" arg2=\'&#60;A😀"\'/>',
    '<equals arg1="a\n\tb" arg2="a  b"/>',
    '<equals arg1="a\r\nb" arg2="a b"/>',
    '<equals arg1="a > b/" arg2 = "a &gt; b/" />',
    '<not><equals arg1=" a" arg2="a"/></not>',
    '<not><equals arg1="&amp;amp;" arg2="&amp;"/></not>',
    '\n\n<?xml version="1.0"?><!-- c --><?pi it\'s > here?><and><?pi "?></and><!-- c -->\n',
    '<property name="p">a<!-- c -->&amp;<![CDATA[&amp;<]]><?pi?>b</property><equals arg1="${p}" arg2="a&amp;&amp;amp;&lt;b"/>',
    '<!DOCTYPE project [<!ENTITY v "1.&m;"><!ENTITY m "4"><!-- ] --><!ELEMENT a (b)>]><equals arg1="&v;" arg2="1.4"/>',
    '<!DOCTYPE project [<!ENTITY no "<or/>">]><not>&no;</not>',
    '<!DOCTYPE project SYSTEM "absent.dtd" [<!ENTITY unused SYSTEM "absent.xml">]><and/>',
    '<and xmlns:x="urn:other" x:note="ignored"/>',
    '<a:and xmlns:a="antlib:org.apache.tools.ant"/>',
    '<au:assertFalse><or/></au:assertFalse>',
    '# a comment\n<and/>',
  ])('%j is true', async (source) => {
    expect(await evaluate(source)).toMatchObject({ result: 'true' })
  })

  it.each([
    ['<and>', /<and> is never closed/, 1],
    ['<and/></and>', /<\/and> closes nothing/, 7],
    ['<and/> text', /text outside any element/, 8],
    ['<and>text</and>', /<and> takes no text/, 1],
    ['<equals arg1="a&b"/>', /& must be written &amp;/, 16],
    ['<equals arg1="a<b"/>', /must be written &lt;/, 16],
    ['<equals arg1="&nbsp;"/>', /&nbsp; is not declared/, 15],
    ['<equals arg1="&#0;"/>', /not a character that XML allows/, 15],
    ['<equals arg1="\u0001"/>', /does not allow the character U\+0001/, 15],
    ['<equals arg1="a" arg1="b"/>', /arg1 is given twice/, 18],
    ['<equals arg1=a/>', /value of arg1 in quotes/, 14],
    ['<equals arg1/>', /expected = and a value/, 13],
    ['<equals arg1="a"arg2="a"/>', /expected a space/, 17],
    ['<equals arg1=“a”/>', /type a straight "/, 14],
    ['<equals arg1="a” arg2="a"/>', /type a straight "/, 16],
    ['<equals\u00a0arg1="a"/>', /no-break space/, 8],
    ['<equals arg1="${{ github.ref }}" arg2=""/>', /leftover/, 9],
    ['<expression>1 < 2</expression>', /< must be written &lt;/, 15],
    ['<and><!-- a -- b --></and>', /-- inside a comment/, 13],
    ['<and><!-- open</and>', /comment is never closed/, 6],
    ['<and>]]></and>', /write \]\]> as/, 6],
    ['<and/><?xml version="1.0"?>', /declaration must come first/, 7],
    ['<x:and/>', /prefix x is not declared/, 1],
    ['<and xmlns="urn:other"/>', /unknown element <and> of urn:other/, 1],
    ['<constructor/>', /unknown element <constructor>/, 1],
    ['<and __proto__="a"/>', /no attribute __proto__/, 6],
    ['<json file="a"/>', /use it inside <expression>/, 1],
    ['<project><and/></project><or/>', /<or> stands outside the <project>/, 26],
    ['<equals arg1="${open" arg2=""/>', /never closed/, 9],
  ])('%j is an error', async (source, message, column) => {
    const { result, error } = await evaluate(source)
    expect(result).toBe('error')
    expect(error.message).toMatch(message)
    expect(error.location).toEqual({ line: 1, column })
  })
})

describe('fast-xml-parser', () => {
  it('parses ordinary XML without the scanner', () => {
    const scan = vi.spyOn(Scanner.prototype, 'scan')
    onTestFinished(() => scan.mockRestore())
    const text = `<?xml version="1.0"?>\n<a b='&lt;' c = "">x<!-- y --><![CDATA[<]]><au:d/></a>\n`
    expect(parseXml({ text })).toMatchObject([{ name: 'a', text: 'x<', children: [{ name: 'd' }] }])
    expect(scan).not.toHaveBeenCalled()
  })

  function parsedByScanner(text) {
    const cursor = new Cursor({ text }, 0, text.length)
    const open = [{ children: [], text: '' }]
    const listener = {
      open(tag) {
        const element = { ...tag, children: [], text: '' }
        open.at(-1).children.push(element)
        open.push(element)
      },
      close: () => (open.pop().end = cursor.offset),
      text: (raw) => (open.at(-1).text += decodeCharacters(raw)),
      cdata: (text) => (open.at(-1).text += text),
    }
    new Scanner(listener, {}).scan(cursor).end()
    return open[0].children
  }

  const simplify = ({ name, attributes, children, text, at, end }) => ({
    name,
    attributes: attributes.flatMap(({ name, value }) => [name, value]),
    children: children.map(simplify),
    text,
    start: at.offset,
    end,
  })

  function resultOf(parse) {
    try {
      return parse()
    } catch ({ message, at }) {
      return { message, offset: at.offset }
    }
  }

  const VALID = ['<a/>', '<a b="1" c=\'/>\'/>', '<b\n\tc = "&amp;\t"></b>', '<!-- - -->', '<?p "?>', '\n']
  const TEXT = ['x', ' ] ', '&lt;', '&#65;', '<![CDATA[</a>]]]>', '"', '>']
  const SLIPS = [
    ...'<>/&"\'=-] ”\0é\u1680',
    '<a>',
    '</a>',
    '</b>',
    '</$>',
    ' b="2"',
    ']]>',
    '--',
    '<![CDATA[]]>',
  ]
  const { content } = fc.letrec((tie) => ({
    element: fc
      .tuple(fc.constantFrom('a', 'b', 'constructor'), fc.constantFrom('', ...TEXT), tie('content'))
      .map(([name, text, inner]) => `<${name}>${text}${inner}</${name}>`),
    content: fc
      .array(fc.oneof({ maxDepth: 3 }, fc.constantFrom(...VALID), tie('element')), { maxLength: 3 })
      .map((parts) => parts.join('')),
  }))
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom('', ...SLIPS)), { maxLength: 2 })

  function edit(text, [position, removed, inserted]) {
    const at = position % (text.length + 1)
    return text.slice(0, at) + inserted + text.slice(at + removed)
  }

  it('gives the same tree or error as the scanner, for valid and damaged XML', () => {
    const property = fc.property(content, edits, (valid, edits) => {
      const text = edits.reduce(edit, valid)
      expect(resultOf(() => parseXml({ text }).map(simplify))).toEqual(resultOf(() => parsedByScanner(text)))
    })
    fc.assert(property, { seed: 1, numRuns: 3000 })
  })
})
