import { GateError } from '../../support/errors.js'
import { Malformed } from '../../support/malformed.js'
import { XmlReader } from './reader.js'
import { attributePairs } from './scanner.js'

/** An element as a DOM without namespaces has it: names keep their prefixes, and no node is merged or dropped. */
export interface DocumentElement {
  kind: 'element'
  name: string
  attributes: Map<string, string>
  nodes: DocumentNode[]
}

export type DocumentNode = DocumentElement | { kind: 'text' | 'cdata' | 'comment'; text: string }

/** The root element of an XML document. */
export function parseDocument(text: string, shownName: string): DocumentElement {
  const top: DocumentNode[] = []
  const open = [top]
  const add = (node: DocumentNode): void => void open.at(-1)?.push(node)
  const reader = new XmlReader({
    open({ name, attributes }) {
      const nodes: DocumentNode[] = []
      add({ kind: 'element', name, attributes: new Map(attributePairs(attributes)), nodes })
      open.push(nodes)
    },
    close: () => void open.pop(),
    text: (text) => add({ kind: 'text', text }),
    cdata: (text) => add({ kind: 'cdata', text }),
    nonContent: () => add({ kind: 'comment', text: '' }),
  })
  try {
    reader.end(text)
  } catch (error) {
    throw error instanceof Malformed ? new GateError(`${shownName}, ${error.message}`) : error
  }
  return top.find((node) => node.kind === 'element') as DocumentElement
}
