// Parses YAML into a tree with positions. Scalars stay text: `true` and `3.10` are not resolved.
import { type Event, EVENT_ID, getScalarValue, SCALAR_STYLE, type ScalarEvent, YAMLException } from 'js-yaml'
import { MARK } from '../support/byte-order-mark.js'
import { GateError } from '../support/errors.js'
import type { Position, Source } from '../support/position.js'
import { replaceFlat } from '../support/replace-flat.js'
import { causeOf, eventsOf, type Parsed } from '../values/data/formats/yaml/events.js'
import { fileOffsets, scalarOffsets } from './yaml-offsets.js'

export interface YamlScalar {
  kind: 'scalar'
  text: string
  style: 'plain' | 'quoted' | 'literal' | 'folded'
  /** Its first character as written, which may be a quote, `|` or `>`. */
  at: Position
  /** Just after its last character. */
  end: Position
  /** For `sourceOf`: the offset in the file of each offset in the text. */
  offsets(): number[]
}

export interface YamlList {
  kind: 'list'
  items: YamlNode[]
  at: Position
}

export interface YamlEntry {
  key: YamlScalar
  value: YamlNode
}

export interface YamlMap {
  kind: 'map'
  entries: Map<string, YamlEntry>
  at: Position
}

export type YamlNode = YamlScalar | YamlList | YamlMap

/** An alias shares its node, but each walk of the tree visits that node again, so the total is limited. */
const MAX_ALIASED_NODES = 100_000
const BLOCK_HEADER = /[|>][-+\d]{0,2}(?=[ \t]+#|[ \t]*$)/
const STYLES = {
  [SCALAR_STYLE.PLAIN]: 'plain',
  [SCALAR_STYLE.SINGLE_QUOTED]: 'quoted',
  [SCALAR_STYLE.DOUBLE_QUOTED]: 'quoted',
  [SCALAR_STYLE.LITERAL_BLOCK]: 'literal',
  [SCALAR_STYLE.FOLDED_BLOCK]: 'folded',
} as const

class TreeReader {
  /** An anchor has no node until its collection has ended. */
  private readonly anchors = new Map<string, { node?: YamlNode; size: number }>()
  private readonly inFile: (offset: number) => number
  private next = 1
  /** The offset where the last node ended. */
  private reached = 0
  private nodes = 0
  private aliasedNodes = 0

  constructor(
    private readonly source: Source,
    private readonly parsed: Parsed,
  ) {
    this.inFile = fileOffsets(parsed.source, source.text)
  }

  /** The next node, or undefined at the end of its collection. */
  read(): YamlNode | undefined {
    const event: Event | undefined = this.parsed.events[this.next++]
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return undefined
    const name = event.anchorStart < 0 ? '' : this.parsed.source.slice(event.anchorStart, event.anchorEnd)
    this.reached = Math.max(this.reached, event.anchorEnd, 'start' in event ? event.start : 0)
    if (event.type === EVENT_ID.ALIAS) return this.alias(name, this.at(event.anchorStart - 1))
    const anchor: { node?: YamlNode; size: number } = { size: -this.nodes++ }
    if (name) this.anchors.set(name, anchor)
    if (event.type === EVENT_ID.SCALAR) anchor.node = this.scalar(event)
    else anchor.node = event.type === EVENT_ID.MAPPING ? this.map(event.start) : this.list(event.start)
    anchor.size += this.nodes
    return anchor.node
  }

  private at(offset: number): Position {
    return { source: this.source, offset: this.inFile(offset) }
  }

  private alias(name: string, at: Position): YamlNode {
    const anchor = this.anchors.get(name)
    if (!anchor) throw broken('no anchor before this alias has its name', at)
    if (!anchor.node) throw broken('this alias stands inside its own anchor', at)
    this.nodes += anchor.size
    if ((this.aliasedNodes += anchor.size) > MAX_ALIASED_NODES)
      throw new GateError(`the aliases expand to more than the limit of ${MAX_ALIASED_NODES} values`, { at })
    return anchor.node
  }

  private scalar(event: ScalarEvent): YamlScalar {
    const { source } = this.parsed
    const [text, style] = [getScalarValue(source, event), STYLES[event.style]]
    const quote = style === 'quoted' ? 1 : 0
    let [start, end] = [event.valueStart - quote, event.valueEnd + quote]
    if (event.valueStart < 0) start = end = this.reached
    else if (style === 'literal' || style === 'folded') {
      const from = Math.max(this.reached, source.lastIndexOf('\n', start - 2) + 1)
      start = from + source.slice(from, start).trimEnd().search(BLOCK_HEADER)
      end = start + source.slice(start, end).trimEnd().length
    }
    this.reached = end
    const offsets = (): number[] =>
      (text ? scalarOffsets(source, event, text) : [start + quote]).map(this.inFile)
    return { kind: 'scalar', text, style, at: this.at(start), end: this.at(end), offsets }
  }

  private list(start: number): YamlList {
    const items: YamlNode[] = []
    for (let item; (item = this.read());) items.push(item)
    return { kind: 'list', items, at: this.at(start) }
  }

  private map(start: number): YamlMap {
    const entries = new Map<string, YamlEntry>()
    let merged: YamlNode[] = []
    for (let key, value; (key = this.read()) && (value = this.read());) {
      // An unquoted {{ template }} parses as a key that is a mapping. Such keys are skipped.
      if (key.kind !== 'scalar') continue
      if (key.text === '<<' && key.style === 'plain')
        merged = merged.concat(value.kind === 'list' ? value.items : value)
      else if (entries.has(key.text)) throw broken('this key is given twice', key.at)
      else entries.set(key.text, { key, value })
    }
    for (const other of merged) {
      if (other.kind !== 'map') throw broken('<< takes a mapping, or a list of mappings', other.at)
      for (const [name, entry] of other.entries) if (!entries.has(name)) entries.set(name, entry)
    }
    return { kind: 'map', entries, at: this.at(start) }
  }
}

const broken = (cause: string, at: Position): GateError =>
  new GateError(`this is not valid YAML: ${cause}`, { at })

/** The first document, or undefined where there is none. */
export function parseYaml(file: Source): YamlNode | undefined {
  // A byte-order mark takes no column.
  const source = file.text.startsWith(MARK) ? { ...file, text: file.text.slice(1) } : file
  try {
    return new TreeReader(source, eventsOf(replaceFlat(source.text, /\r\n?/, '\n'))).read()
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error
    const { buffer = source.text, position = 0 } = error.mark ?? {}
    throw broken(causeOf(error), { source, offset: fileOffsets(buffer, source.text)(position) })
  }
}

const ESCAPES: Record<string, Source['escape']> = {
  "'": (text) => text.replaceAll("'", "''"),
  '"': (text) => JSON.stringify(text).slice(1, -1),
}

/** Wraps a scalar's text as a source whose offsets map back to the file. */
export function sourceOf(scalar: YamlScalar): Source {
  const { source } = scalar.at
  let offsets: number[] | undefined
  return {
    text: scalar.text,
    escape: ESCAPES[scalar.style === 'quoted' ? source.text.charAt(scalar.at.offset) : ''],
    origin: (offset) => ({ source, offset: (offsets ??= scalar.offsets())[offset] ?? scalar.end.offset }),
  }
}

export const entriesOf = (node: YamlNode | undefined): Map<string, YamlEntry> =>
  node?.kind === 'map' ? node.entries : new Map<string, YamlEntry>()

export const itemsOf = (node: YamlNode | undefined): YamlNode[] => (node?.kind === 'list' ? node.items : [])

export const textOf = (node: YamlNode | undefined): string | undefined =>
  node?.kind === 'scalar' ? node.text : undefined

/** Follows a path of keys. */
export function get(node: YamlNode | undefined, ...keys: string[]): YamlNode | undefined {
  for (const key of keys) node = node?.kind === 'map' ? node.entries.get(key)?.value : undefined
  return node
}
