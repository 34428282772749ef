import { MAX_DEPTH } from '../../../support/limits.js'
import { tooDeep } from '../../../engine/model/json.js'
import { RichValue, type Value } from '../../../engine/model/value.js'
import { GateError } from '../../../support/errors.js'
import { XmlReader } from '../../../syntax/xml/reader.js'
import { attributePairs } from '../../../syntax/xml/scanner.js'
import { MemoryBudget } from './memory-budget.js'
import { STEP_LENGTH, type Steps } from './parsing.js'

/** Upper estimates of the heap that each item uses. */
const BYTES = { element: 64, string: 32, joinedText: 64, name: 100, item: 100 }

const withoutPrefix = (name: string): string => name.replace(/^[^:]+:/, '')

/** The elements, numbered in document order. An object for each would take several times the memory. */
class Elements {
  readonly names: string[] = []
  /** Names and values, joined by a character that XML does not allow. */
  readonly attributes: string[] = []
  readonly texts: string[] = []
  /** For each element, the number of the first element after its descendants. */
  readonly ends: number[] = []

  childrenOf(element: number): number[] {
    const children = []
    const end = this.ends[element] ?? 0
    for (let child = element + 1; child < end; child = this.ends[child] ?? end) children.push(child)
    return children
  }

  attributesOf(element: number): [name: string, value: string][] {
    const joined = this.attributes[element]
    return attributePairs(joined ? joined.split('\0') : [])
      .filter(([name]) => !/^xmlns(:|$)/.test(name))
      .map(([name, value]) => [withoutPrefix(name), value])
  }

  nameOf = (element: number): string => this.names[element] ?? ''
  textOf = (element: number): string => this.texts[element]?.trim() ?? ''
  holdsElements = (element: number): boolean => this.ends[element] !== element + 1

  /** An element as an object with `@attribute`, child and `#text` keys, or as a string if it has only text. */
  dataOf(element: number, depth = 0): unknown {
    if (depth > MAX_DEPTH) throw tooDeep()
    const fields = new Map<string, unknown[]>(
      this.attributesOf(element).map(([name, value]) => [`@${name}`, [value]]),
    )
    for (const child of this.childrenOf(element)) {
      const name = this.nameOf(child)
      if (!fields.has(name)) fields.set(name, [])
      fields.get(name)?.push(this.dataOf(child, depth + 1))
    }
    const text = this.textOf(element)
    if (fields.size === 0) return text
    if (text) fields.set('#text', [text])
    return Object.fromEntries([...fields].map(([name, all]) => [name, all.length > 1 ? all : all[0]]))
  }
}

/** One or more elements of one name. Names are matched without their prefixes. */
export class Selection extends RichValue {
  readonly kind = 'element'

  constructor(
    private readonly elements: Elements,
    private readonly chosen: number | number[],
  ) {
    super()
  }

  private get all(): number[] {
    return typeof this.chosen === 'number' ? [this.chosen] : this.chosen
  }

  private only(otherwise = ''): number {
    const { 0: first = 0, length } = this.all
    if (length === 1) return first
    const name = this.elements.nameOf(first)
    throw new GateError(`there are ${length} <${name}> elements; pick one with [0]${otherwise}`)
  }

  get text(): string {
    const [{ elements }, element] = [this, this.only()]
    if (!elements.holdsElements(element)) return elements.textOf(element)
    throw new GateError(`<${elements.nameOf(element)}> holds elements, not text; pick one with .name`)
  }

  override items(): Selection[] {
    new MemoryBudget().spend(this.all.length * BYTES.item)
    return this.all.map((element) => new Selection(this.elements, element))
  }

  /** The child elements, in document order. */
  children(): [name: string, child: Selection][] {
    const { elements } = this
    return elements
      .childrenOf(this.only())
      .map((child) => [elements.nameOf(child), new Selection(elements, child)])
  }

  override field(key: string | number): Value | undefined {
    const { elements } = this
    if (typeof key === 'number') {
      const element = this.all.at(key)
      return element === undefined ? undefined : new Selection(elements, element)
    }
    const element = this.only(`, or ask each with .*${/^[@#]/.test(key) ? `['${key}']` : `.${key}`}`)
    if (key === '#text') return elements.textOf(element)
    const name = withoutPrefix(key.replace(/^@/, ''))
    const children = key.startsWith('@') ? [] : elements.childrenOf(element)
    const matching = children.filter((child) => elements.nameOf(child) === name)
    if (matching.length > 0) return new Selection(elements, matching)
    return elements.attributesOf(element).find(([each]) => each === name)?.[1]
  }

  override fieldNames(): Iterable<string> {
    if (this.all.length > 1) return []
    const [{ elements }, element] = [this, this.only()]
    const attributes = elements.attributesOf(element).flatMap(([name]) => [name, `@${name}`])
    return new Set(elements.childrenOf(element).map(elements.nameOf).concat(attributes))
  }

  /** Like an object, an element is true if it has children, or only attributes, as `<failure message="…"/>` has. */
  override truth(): true | undefined {
    const { elements } = this
    const isObject = (element: number): boolean =>
      elements.holdsElements(element) ||
      (elements.textOf(element) === '' && elements.attributesOf(element).length > 0)
    return this.all.every(isObject) || undefined
  }

  override toJSON(): unknown {
    const data = this.all.map((element) => this.elements.dataOf(element))
    return data.length > 1 ? data : data[0]
  }
}

export function* readXml(text: string): Steps {
  const elements = new Elements()
  const { names, attributes, texts, ends } = elements
  const budget = new MemoryBudget()
  const localNames = new Map<string, string>()
  const open: number[] = []
  function addText(piece: string): void {
    const element = open.at(-1)
    if (element === undefined || (texts[element] === '' && piece.trim() === '')) return
    budget.spend((texts[element] ? BYTES.joinedText : BYTES.string) + piece.length)
    texts[element] += piece
  }
  const reader = new XmlReader({
    open(tag) {
      let name = localNames.get(tag.name)
      if (name === undefined) {
        localNames.set(tag.name, (name = withoutPrefix(tag.name)))
        budget.spend(BYTES.name)
      }
      const joined = tag.attributes.join('\0')
      budget.spend(BYTES.element + (joined ? BYTES.string + joined.length : 0))
      open.push(names.length)
      names.push(name)
      attributes.push(joined)
      texts.push('')
      ends.push(0)
    },
    close: () => void (ends[open.pop() ?? 0] = names.length),
    text: addText,
    cdata: addText,
  })
  let from = 0
  for (let to; (to = text.indexOf('<', from + STEP_LENGTH)) >= 0; from = to)
    yield reader.write(text.slice(from, to), true)
  reader.end(text.slice(from))
  return { [elements.nameOf(0)]: new Selection(elements, 0) }
}
