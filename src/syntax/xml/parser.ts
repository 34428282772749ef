// Turns the nodes of an XML source into the element tree, with namespaces and positions.
import { GateError } from '../../support/errors.js'
import type { Position, Source } from '../../support/position.js'
import { type Attribute, type Element, NAMESPACE } from '../tree.js'
import { Cursor } from './cursor.js'
import { decodeAttribute, decodeCharacters } from './entities.js'
import { type ElementNode, type ParsedXml, parseNodes, type XmlNode } from './nodes.js'

type Prefixes = ReadonlyMap<string, string>

/** These prefixes need no declaration, since people paste fragments without the `<project>` that declared them. */
const USUAL_PREFIXES: Prefixes = new Map([
  ['', ''],
  ['xml', 'http://www.w3.org/XML/1998/namespace'],
  ['au', NAMESPACE.antunit],
  ['if', NAMESPACE.if],
  ['unless', NAMESPACE.unless],
  ['rsel', NAMESPACE.selectors],
  ['rcmp', NAMESPACE.comparators],
])

type Content = Pick<Element, 'children' | 'text'>

class TreeBuilder {
  private readonly xml: ParsedXml

  constructor(
    private readonly cursor: Cursor,
    private depth: number,
  ) {
    this.xml = parseNodes(cursor, depth)
  }

  build(prefixes: Prefixes): Content {
    return this.content(this.xml.nodes, prefixes, this.position(0))
  }

  private content(nodes: XmlNode[], prefixes: Prefixes, at: Position): Content {
    const content: Content = { children: [], text: '' }
    for (const node of nodes) {
      if (node.kind === 'element') content.children.push(this.element(node, prefixes))
      else if (node.kind === 'cdata') content.text += node.text
      else this.addText(content, this.xml.entities.inline(node.text), prefixes, at)
    }
    return content
  }

  private addText(content: Content, raw: string, prefixes: Prefixes, at: Position): void {
    if (!raw.includes('<')) {
      content.text += decodeCharacters(raw)
      return
    }
    // The text of an entity contains elements.
    const source = { text: raw, file: at.source.file, origin: () => at }
    const inner = new TreeBuilder(new Cursor(source, 0, raw.length), this.depth).build(prefixes)
    content.children = content.children.concat(inner.children)
    content.text += inner.text
  }

  private element(node: ElementNode, outerPrefixes: Prefixes): Element {
    const at = this.position(node.start)
    const written = node.attributes.map(({ name, value, start }) => ({
      name,
      value: decodeAttribute(this.xml.entities.inline(value)),
      at: this.position(start),
    }))
    const isDeclaration = ({ name }: { name: string }): boolean => /^xmlns(:|$)/.test(name)
    const declared = written.filter(isDeclaration).map(({ name, value }) => [name.slice(6), value] as const)
    const prefixes = declared.length ? new Map([...outerPrefixes, ...declared]) : outerPrefixes
    const attributes = written
      .filter((each) => !isDeclaration(each))
      .map((each): Attribute => ({ ...each, ...qualify(each.name, prefixes, '', each.at) }))
    this.depth++
    const content = this.content(node.children, prefixes, at)
    this.depth--
    return {
      ...qualify(node.name, prefixes, prefixes.get('') ?? '', at),
      ...content,
      syntax: 'xml',
      attributes,
      at,
      end: this.cursor.from + node.end,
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
