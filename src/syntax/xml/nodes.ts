// Parses the XML of a source with fast-xml-parser. That package accepts malformed XML and misreads DOCTYPEs, so the
// scanner is the fallback: it runs only to explain a mistake, or to prepare a source that uses XML's rarer features.
import { XMLParser } from 'fast-xml-parser'
import { MAX_DEPTH } from '../../support/limits.js'
import type { Cursor } from './cursor.js'
import { Entities, FORBIDDEN_CHARACTER } from './entities.js'
import { Scanner } from './scanner.js'

export interface ElementNode {
  kind: 'element'
  name: string
  /** The values are as written, with their references. */
  attributes: { name: string; value: string; start: number }[]
  children: XmlNode[]
  start: number
  /** Just past the end tag. */
  end: number
}

export type XmlNode = ElementNode | { kind: 'text' | 'cdata'; text: string }

export interface ParsedXml {
  nodes: XmlNode[]
  entities: Entities
}

interface ParserNode {
  '#text'?: string
  '#cdata'?: ParserNode[]
  [nameOrMetadata: string | symbol]: unknown
}

const METADATA = XMLParser.getMetaDataSymbol() as unknown as symbol

const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  // The prefix keeps the parser from refusing or renaming an element such as <constructor>.
  transformTagName: (name) => (name.startsWith('@') ? name : `@${name}`),
  cdataPropName: '#cdata',
  ignorePiTags: true,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: MAX_DEPTH + 1,
})

/** The parser drops text outside the root, so the source is wrapped. No valid element can have this name. */
const [WRAPPER_START, WRAPPER_END] = ['<$>', '</$>']

const SPACE = '[ \\t\\n]'
const NAME = '[A-Za-z_][\\w.:-]*'
const REFERENCE = '&(?:lt|gt|amp|quot|apos);'
/** Curly quotes are excluded, since the scanner checks whether one was meant to end the value. */
const valueIn = (mark: string): string =>
  `${mark}[^${mark}<&”’]*(?:${REFERENCE}[^${mark}<&”’]*){0,1000}${mark}`
const ATTRIBUTES = `(?:${SPACE}+${NAME}${SPACE}*=${SPACE}*(?:${valueIn('"')}|${valueIn("'")})){0,100}${SPACE}*`

/** The markup that fast-xml-parser reads as XML 1.0 does. */
const ORDINARY_MARKUP = new RegExp(
  [
    `^<\\?xml${ATTRIBUTES}\\?>`,
    `<${NAME}${ATTRIBUTES}/?>`,
    `</${NAME}>`,
    '<!--(?:-?[^-]){0,10000}-->',
    '<!\\[CDATA\\[[^]*?\\]\\]>',
    `[^<&\\]]+|\\](?!\\]>)|${REFERENCE}`,
  ].join('|'),
  'gy',
)

const ELEMENT_NAME = /[^ \t\n/>]+/y
const ATTRIBUTE = /([ \t\n]+)([^ \t\n=/>]+)\s*=\s*("[^"]*"|'[^']*')/gy

/** The parser gives no positions for attributes, so they are taken from the start tag. */
function readStartTag(text: string, start: number): Pick<ElementNode, 'name' | 'attributes'> {
  ELEMENT_NAME.lastIndex = start + '<'.length
  const [name = ''] = ELEMENT_NAME.exec(text) ?? []
  ATTRIBUTE.lastIndex = ELEMENT_NAME.lastIndex
  const attributes = Array.from(text.matchAll(ATTRIBUTE), (match) => {
    const [, space = '', name = '', quoted = ''] = match
    return { name, value: quoted.slice(1, -1), start: match.index + space.length }
  })
  return { name, attributes }
}

function toNode(node: ParserNode, text: string): XmlNode {
  if (node['#cdata']) return { kind: 'cdata', text: node['#cdata'][0]?.['#text'] ?? '' }
  if (node['#text'] !== undefined) return { kind: 'text', text: node['#text'] }
  const { startIndex, endIndex } = node[METADATA] as { startIndex: number; endIndex: number }
  const [start, end] = [startIndex - WRAPPER_START.length, endIndex - WRAPPER_START.length]
  const children = (Object.values(node)[0] as ParserNode[]).map((child) => toNode(child, text))
  return { kind: 'element', ...readStartTag(text, start), children, start, end }
}

/** The text as one element, whose children are its top-level nodes. */
function parseWrapped(text: string): ElementNode {
  const [wrapper] = parser.parse(WRAPPER_START + text + WRAPPER_END) as [ParserNode]
  return toNode(wrapper, text) as ElementNode
}

/** Checks what the parser does not: matching end tags, unique attributes, and no text outside the elements. */
function isWellFormed(node: XmlNode, text: string, depth: number): boolean {
  if (node.kind !== 'element') return depth > 0 || (node.kind === 'text' && /^[ \t\n]*$/.test(node.text))
  const { name, attributes, children, end } = node
  return (
    depth < MAX_DEPTH &&
    end <= text.length &&
    (text.endsWith('/>', end) || text.endsWith(`</${name}>`, end)) &&
    new Set(attributes.map((each) => each.name)).size === attributes.length &&
    children.every((child) => isWellFormed(child, text, depth + 1))
  )
}

/** Returns undefined if the text has a mistake, or markup that fast-xml-parser might misread. */
function parseOrdinary(text: string, depth: number): XmlNode[] | undefined {
  if (FORBIDDEN_CHARACTER.test(text) || text.replace(ORDINARY_MARKUP, '') !== '') return undefined
  try {
    const { children, end } = parseWrapped(text)
    // A stray end tag closes the wrapper early.
    const isComplete = end === text.length + WRAPPER_END.length
    return isComplete && children.every((node) => isWellFormed(node, text, depth)) ? children : undefined
  } catch {
    // The parser throws for elements that are nested too deeply.
    return undefined
  }
}

/** Throws at the first mistake. DOCTYPEs and processing instructions are blanked out, which keeps the offsets. */
function parseWithScanner(cursor: Cursor, depth: number): ParsedXml {
  let blanked = ''
  function nonContent(kind: string, start: number): void {
    if (kind === 'comment') return
    blanked += cursor.text.slice(blanked.length, start) + '<?x'.padEnd(cursor.offset - start - 2) + '?>'
  }
  const scanner = new Scanner({ open: () => undefined, close: () => undefined, nonContent }, { depth })
  scanner.scan(cursor).end()
  const { children } = parseWrapped(blanked + cursor.text.slice(blanked.length))
  return { nodes: children, entities: scanner.entities }
}

/** The top-level nodes of the cursor's text. For the text of an entity, `depth` counts the elements around it. */
export function parseNodes(cursor: Cursor, depth: number): ParsedXml {
  const nodes = parseOrdinary(cursor.text, depth)
  return nodes ? { nodes, entities: new Entities() } : parseWithScanner(cursor, depth)
}
