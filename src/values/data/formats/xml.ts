import { RichValue, type Value } from '../../../engine/answers/value.js'
import { GateError } from '../../../support/errors.js'
import { placeOf } from '../../../support/position.js'
import type { Element } from '../../../syntax/tree.js'
import { parseXml } from '../../../syntax/xml/parser.js'

/** Elements of one name. Names are matched without their prefixes. */
class Selection extends RichValue {
  constructor(private readonly elements: Element[]) {
    super()
  }

  private get only(): Element {
    const [first, second] = this.elements as [Element, Element?]
    if (second)
      throw new GateError(`there are ${this.elements.length} <${first.name}> elements; pick one with [0]`)
    return first
  }

  get text(): string {
    const { name, text, children } = this.only
    if (children.length > 0) throw new GateError(`<${name}> holds elements, not text; pick one with .name`)
    return text.trim()
  }

  override items(): Selection[] {
    return this.elements.map((element) => new Selection([element]))
  }

  override field(key: string | number): Value | undefined {
    if (typeof key === 'number') return this.elements[key] && new Selection([this.elements[key]])
    const { children, attributes, text } = this.only
    if (key === '#text') return text.trim()
    const name = key.replace(/^@/, '').replace(/^[^:]*:/, '')
    const matching = key.startsWith('@') ? [] : children.filter((child) => child.name === name)
    if (matching.length > 0) return new Selection(matching)
    const value = attributes.find((attribute) => attribute.name === name)?.value
    return typeof value === 'string' ? value : undefined
  }
}

export function parseXmlDocument(text: string): Value {
  try {
    const [root, second] = parseXml({ text })
    if (!root) throw new GateError('it has no element')
    if (second) throw new GateError('a document has only one root element', second)
    return { [root.name]: new Selection([root]) }
  } catch (error) {
    if (!(error instanceof GateError) || !error.at) throw error
    const { line, column } = placeOf(error.at)
    throw new Error(`line ${line}, column ${column}: ${error.message}`, { cause: error })
  }
}
