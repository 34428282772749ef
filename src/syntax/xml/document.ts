import { normalizeLineEnds } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'
import { placeOf } from '../../support/position.js'
import { Cursor } from './cursor.js'
import { decodeCharacters, type Entities } from './entities.js'
import { WellFormedness } from './well-formed.js'

/** An element as a DOM without namespaces has it: names keep their prefixes, and no node is merged or dropped. */
export interface DocumentElement {
  kind: 'element'
  name: string
  attributes: Map<string, string>
  nodes: DocumentNode[]
}

export type DocumentNode = DocumentElement | { kind: 'text' | 'cdata' | 'comment'; text: string }

const NODE =
  /<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|<(\/?)([^\s/>]+)((?:"[^"]*"|'[^']*'|[^"'>])*)>|[^<]+/gs
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g

function attributesOf(tag: string, entities: Entities): Map<string, string> {
  return new Map(
    [...tag.matchAll(ATTRIBUTE)].map(([, name = '', double, single = '']) => [
      name,
      decodeCharacters(entities.inline(double ?? single).replace(/[\t\n]/g, ' ')),
    ]),
  )
}

/** The markup is known to be well-formed, so telling its nodes apart is all there is to do. */
function nodesOf(markup: string, entities: Entities): DocumentNode[] {
  const top: DocumentNode[] = []
  const open = [top]
  const inlined = markup.replace(NODE, (node) => (node.startsWith('<') ? node : entities.inline(node)))
  for (const [whole, cdata, slash, name, rest = ''] of inlined.matchAll(NODE)) {
    const siblings = open.at(-1) ?? top
    if (slash) open.pop()
    else if (name) {
      const nodes: DocumentNode[] = []
      siblings.push({ kind: 'element', name, attributes: attributesOf(rest, entities), nodes })
      if (!rest.endsWith('/')) open.push(nodes)
    } else if (cdata !== undefined) siblings.push({ kind: 'cdata', text: cdata })
    else if (whole.startsWith('<')) siblings.push({ kind: 'comment', text: '' })
    else siblings.push({ kind: 'text', text: decodeCharacters(whole) })
  }
  return top
}

/** The root element of an XML document. */
export function parseDocument(written: string, shownName: string): DocumentElement {
  const text = normalizeLineEnds(written)
  try {
    const { entities, plainText } = new WellFormedness(new Cursor({ text }, 0, text.length), 0).check()
    const [root, second] = nodesOf(plainText, entities).filter((node) => node.kind === 'element')
    if (!root || second) throw new GateError(`${shownName} must have exactly one root element`)
    return root
  } catch (error) {
    if (!(error instanceof GateError) || !error.at) throw error
    const { line, column } = placeOf(error.at)
    throw new GateError(`${shownName}, line ${line}, column ${column}: ${error.message}`)
  }
}
