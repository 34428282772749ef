import { GateError, toGateError } from '../../support/errors.js'
import { isAntTrue } from '../../support/java-text.js'
import { type Attribute, NAMESPACE } from '../../syntax/tree.js'
import { expandText } from '../state/expansion.js'
import { type BoundAttribute, checkGuards, type Node, parseAttribute } from '../declaring/node.js'
import type { Project } from '../declaring/project.js'
import { asText } from '../model/reading.js'
import { ReferenceValue, type Value } from '../model/value.js'
import type { Position } from '../../support/position.js'
import { doubtUnsetName } from './unexpanded.js'

const REFERENCE_TEXT = /\$\{((?:toString|ant\.refid):([^}]*))\}/g

/**
 * Prepares an XML statement as Ant does before it runs one: expands every attribute inside it,
 * drops the elements that `if:` and `unless:` rule out, and registers the ids.
 */
export class XmlExpander {
  constructor(
    private readonly project: Project,
    private readonly textOf: (node: Node) => Promise<string>,
    private readonly truthOf: (check: string, at: Position) => Promise<Value | undefined>,
  ) {}

  async expandNode(node: Node): Promise<Node> {
    if (node.bindError) throw node.bindError
    if (node.element.syntax !== 'xml') return node
    const { changes, references } = this.project
    const expanded: Node = { ...node, attributes: [], children: [] }
    for (const attribute of node.attributes)
      expanded.attributes.push(await this.expandAttribute(node, attribute))
    if (node.refid) expanded.refid = await this.expandAttribute(node, node.refid)
    for (const { slot, node: child } of node.children) {
      const before = changes.count
      const isEnabled = await this.isEnabled(child.guards)
      expanded.mayDiffer ||= changes.count !== before
      if (isEnabled) expanded.children.push({ slot, node: await this.expandNode(child) })
    }
    if (node.id !== undefined) references.set(node.id, expanded)
    return expanded
  }

  async isEnabled(guards: Attribute[]): Promise<boolean> {
    checkGuards(guards)
    for (const { name, namespace, value, at } of guards) {
      const text = asText(await this.expand(typeof value === 'string' ? value : '', at).catch(rethrowAt(at)))
      const holds =
        name === 'true' ? isAntTrue(text) : name === 'set' ? this.project.properties.has(text) : text === ''
      if (holds !== (namespace === NAMESPACE.if)) return false
    }
    return true
  }

  async expand(text: string, at: Position): Promise<Value> {
    const { properties, references } = this.project
    const texts = new Map<string, string>()
    for (const [whole, name = '', id = ''] of text.matchAll(REFERENCE_TEXT)) {
      const node = references.get(id)
      if (!node) continue
      const shown = await this.textOf(node)
      if (whole === text && name.startsWith('ant.refid:')) return new ReferenceValue(id, shown)
      texts.set(name, shown)
    }
    for (const name of this.project.run.namedChecks.get(at)?.keys() ?? [])
      if (!properties.has(name)) texts.set(name, asText((await this.truthOf(name, at)) ?? ''))
    return expandText(text, (name) => {
      const value = texts.get(name) ?? properties.get(name)
      if (value === undefined) doubtUnsetName(name, at, this.project)
      return value
    })
  }

  private async expandAttribute(node: Node, attribute: BoundAttribute): Promise<BoundAttribute> {
    const { operand, at } = attribute
    if (operand.from === 'constant') parseAttribute(node, attribute, operand.value, this.project)
    if (operand.from !== 'template') return attribute
    const { changes, doubts } = this.project
    const [before, mark] = [changes.count, doubts.mark]
    const value = await this.expand(operand.text, at).catch(rethrowAt(at))
    const mayDiffer = changes.count !== before
    try {
      parseAttribute(node, attribute, value, this.project)
    } catch (error) {
      if (error instanceof GateError) error.retry = mayDiffer
      throw error
    }
    return { ...attribute, operand: { from: 'expansion', value, mayDiffer, doubts: doubts.takeSince(mark) } }
  }
}

const rethrowAt =
  (at: Attribute['at']) =>
  (error: unknown): never => {
    throw toGateError(error, at)
  }
