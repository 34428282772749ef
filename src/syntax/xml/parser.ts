import { XMLParser } from 'fast-xml-parser'
import { GateError } from '../../support/errors.js'
import { MAX_DEPTH } from '../../support/limits.js'
import type { Position, Source } from '../../support/position.js'
import { type Attribute, type Element, NAMESPACE } from '../tree.js'
import { Cursor } from './cursor.js'
import { decodeCharacters } from './entities.js'
import { type Markup, markupOf, type Tag } from './markup.js'
import { attributePairs } from './scanner.js'

type Prefixes = ReadonlyMap<string, string>

/** Fragments are pasted without the `<project>` that declared their prefixes. */
const USUAL_PREFIXES: Prefixes = new Map([
  ['', ''],
  ['xml', 'http://www.w3.org/XML/1998/namespace'],
  ['au', NAMESPACE.antunit],
  ['if', NAMESPACE.if],
  ['unless', NAMESPACE.unless],
  ['rsel', NAMESPACE.selectors],
  ['rcmp', NAMESPACE.comparators],
])

const METADATA = XMLParser.getMetaDataSymbol() as unknown as symbol

interface RawNode {
  '#text'?: string
  '#cdata'?: RawNode[]
  [tagOrMetadata: string | symbol]: unknown
}

/** Marks names, so that the parser neither refuses nor renames one like `constructor`. */
const marked = (name: string): string => (name.startsWith('@') ? name : `@${name}`)

const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  transformTagName: marked,
  cdataPropName: '#cdata',
  ignorePiTags: true,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: MAX_DEPTH + 1,
})

type Content = Pick<Element, 'children' | 'text'>

class TreeBuilder {
  private readonly markup: Markup

  constructor(
    private readonly cursor: Cursor,
    private depth: number,
  ) {
    this.markup = markupOf(cursor, depth)
  }

  build(prefixes: Prefixes): Content {
    // The wrapper keeps text that lies outside the elements; offsets are corrected for it.
    const [wrapper] = parser.parse(`<w>${this.markup.plainText}</w>`) as RawNode[]
    return this.content(wrapper?.['@w'] as RawNode[], prefixes, this.position(0))
  }

  private content(nodes: RawNode[], prefixes: Prefixes, at: Position): Content {
    const content: Content = { children: [], text: '' }
    for (const node of nodes) {
      if (node['#cdata']) content.text += node['#cdata'][0]?.['#text'] ?? ''
      else if (node['#text'] === undefined) content.children.push(this.element(node, prefixes))
      else this.addText(content, this.markup.entities.inline(node['#text']), prefixes, at)
    }
    return content
  }

  private addText(content: Content, raw: string, prefixes: Prefixes, at: Position): void {
    if (!raw.includes('<')) {
      content.text += decodeCharacters(raw)
      return
    }
    // An entity brought elements with it.
    const source = { text: raw, file: at.source.file, origin: () => at }
    const inner = new TreeBuilder(new Cursor(source, 0, raw.length), this.depth).build(prefixes)
    content.children = content.children.concat(inner.children)
    content.text += inner.text
  }

  private element(node: RawNode, outerPrefixes: Prefixes): Element {
    const { startIndex } = node[METADATA] as { startIndex: number }
    const tag = this.markup.tags.get(startIndex - '<w>'.length) as Tag
    const at = this.position(tag.start)
    const written = attributePairs(tag.attributes).map(([name, value], index) => ({
      name,
      value,
      at: this.position(tag.attributeOffsets[index] ?? tag.start),
    }))
    const isDeclaration = ({ name }: { name: string }): boolean => /^xmlns(:|$)/.test(name)
    const declared = written.filter(isDeclaration).map(({ name, value }) => [name.slice(6), value] as const)
    const prefixes = declared.length ? new Map([...outerPrefixes, ...declared]) : outerPrefixes
    const attributes = written
      .filter((each) => !isDeclaration(each))
      .map((each): Attribute => ({ ...each, ...qualify(each.name, prefixes, '', each.at) }))
    this.depth++
    const content = this.content(node[marked(tag.name)] as RawNode[], prefixes, at)
    this.depth--
    return {
      ...qualify(tag.name, prefixes, prefixes.get('') ?? '', at),
      ...content,
      syntax: 'xml',
      attributes,
      at,
      end: this.cursor.from + tag.end,
    }
  }

  private position(offset: number): Position {
    return { source: this.cursor.source, offset: this.cursor.from + offset }
  }
}

function qualify(
  written: string,
  prefixes: Prefixes,
  unprefixed: string,
  at: Position,
): Pick<Element, 'name' | 'namespace'> {
  const colon = written.indexOf(':')
  if (colon <= 0) return { name: written, namespace: unprefixed }
  const prefix = written.slice(0, colon)
  const namespace = prefixes.get(prefix)
  if (namespace === undefined)
    throw new GateError(`the prefix ${prefix} is not declared; add xmlns:${prefix}="…"`, { at })
  return { name: written.slice(colon + 1), namespace }
}

/** The top-level elements in a range of a source whose line ends are `\n`. */
export function parseXml(source: Source, from = 0, to = source.text.length): Element[] {
  return new TreeBuilder(new Cursor(source, from, to), 0).build(USUAL_PREFIXES).children
}
