import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { resolveFile } from '../../support/paths.js'
import type { Element } from '../../syntax/tree.js'
import { type DocumentElement, type DocumentNode, parseDocument } from '../../syntax/xml/document.js'
import { createElement } from '../create-element.js'
import type { XmlPropertyOptions } from './xmlproperty-input.js'

const SEMANTIC_VALUES = ['refid', 'location', 'value', 'path', 'pathid']

/** What an element passes to its children: its `id`, or the list of entries of the path that it defines. */
type Container = string | Element[] | undefined

class Loader {
  private readonly added = new Map<string, string>()

  constructor(
    private readonly options: XmlPropertyOptions,
    private readonly context: Context,
  ) {}

  async node(node: DocumentNode, prefix: string, container: Container): Promise<void> {
    if (node.kind === 'element') return this.element(node, prefix, container)
    if (node.kind !== 'text') return
    const value = await this.valueOf('', node.text)
    if (javaTrim(value) !== '')
      await this.add(prefix, value, typeof container === 'string' ? container : undefined)
  }

  private async element(element: DocumentElement, prefix: string, container: Container): Promise<void> {
    const { attributes, nodes } = element
    const { semanticAttributes } = this.options
    const name = prefix === '' ? element.name : `${prefix}.${element.name}`
    const [id, pathId] = semanticAttributes ? [attributes.get('id'), attributes.get('pathid')] : []
    if (pathId !== undefined && container !== undefined) throw new GateError('a pathid cannot be nested')
    await this.attributes(attributes, name, id, container)

    const [first] = nodes
    const text = !first ? '' : nodes.length === 1 && first.kind === 'cdata' ? first.text : undefined
    const hasValue = semanticAttributes && SEMANTIC_VALUES.some((each) => attributes.has(each))
    if (text !== undefined && (text === '' ? !hasValue : javaTrim(text) !== ''))
      await this.add(name, text, id ?? (typeof container === 'string' ? container : undefined))

    const entries: Element[] = []
    for (const node of nodes) await this.node(node, name, pathId === undefined ? id : entries)
    if (pathId !== undefined) await this.define('path', { id: await this.valueOf('', pathId) }, entries)
  }

  private async attributes(
    attributes: Map<string, string>,
    name: string,
    id: string | undefined,
    container: Container,
  ): Promise<void> {
    const { semanticAttributes, collapseAttributes, includeSemanticAttribute } = this.options
    // Java's DOM lists attributes sorted by name.
    for (const key of [...attributes.keys()].sort()) {
      const value = await this.valueOf(key, attributes.get(key) ?? '')
      if (!semanticAttributes) await this.add(name + (collapseAttributes ? `.${key}` : `(${key})`), value)
      else if (Array.isArray(container) && ['path', 'refid', 'location'].includes(key)) {
        const entry = { [key === 'location' ? key : 'path']: value }
        container.push(createElement(this.context.element, 'pathelement', entry))
      } else if (key !== 'id' && key !== 'pathid') {
        const isNamed = key !== 'refid' && (includeSemanticAttribute || !SEMANTIC_VALUES.includes(key))
        await this.add(isNamed ? `${name}.${key}` : name, value, id)
      }
    }
  }

  private async valueOf(attribute: string, written: string): Promise<string> {
    const { context } = this
    const { semanticAttributes, rootDirectory = context.project.basedir } = this.options
    if (!semanticAttributes) return javaTrim(written)
    const value = await context.expand(javaTrim(written))
    if (attribute === 'location') return resolveFile({ ...context.project, basedir: rootDirectory }, value)
    const isReference = attribute === 'refid' && context.findReference(value)
    return isReference ? context.expand(`\${toString:${value}}`) : value
  }

  /**
   * The values of a name that repeats in the document are joined. A property that was set earlier keeps its
   * value.
   */
  private async add(name: string, value: string, id?: string): Promise<void> {
    const { properties } = this.context.project
    const earlier = this.added.get(name)
    if (earlier !== undefined) value = earlier + this.options.delimiter + value
    if (earlier !== undefined) properties.override(name, value)
    if (earlier !== undefined || properties.set(name, value)) this.added.set(name, value)
    if (id !== undefined) await this.define('string', { id, value })
  }

  private define(name: string, values: Record<string, string>, children?: Element[]): Promise<void> {
    return this.context.run([createElement(this.context.element, name, values, children)])
  }
}

export async function loadXmlProperties(
  text: string,
  shownName: string,
  options: XmlPropertyOptions,
  context: Context,
): Promise<void> {
  const root = parseDocument(text, shownName)
  const loader = new Loader(options, context)
  for (const node of options.keepRoot ? [root] : root.nodes)
    await loader.node(node, javaTrim(options.prefix), undefined)
}
