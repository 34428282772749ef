import { type Event, EVENT_ID, getScalarValue, SCALAR_STYLE, type ScalarEvent } from 'js-yaml'
import { asText } from '../../../../engine/model/reading.js'
import { isList, isStructure, Numeral, type Value } from '../../../../engine/model/value.js'
import { formatMebibytes, MAX_ALIAS_LENGTH } from '../../../../support/limits.js'
import { Malformed } from '../../../../support/malformed.js'
import { MemoryBudget, type Shape, TooLarge } from '../memory-budget.js'
import type { Steps } from '../parsing.js'
import { type Piece, piecesOf } from './pieces.js'
import { CORE_TYPES, resolveScalar, YAML_1_1_TYPES } from './scalars.js'

type Data = Value | null
type Fields = Record<string, Data>

/** Upper estimates of the heap that each item uses. */
const BYTES = { slot: 16, string: 32, numeral: 88, collection: 64, anchor: 150 }
/** V8 makes a hash table of an object to which more keys are added. */
const MOST_SHAPED_KEYS = 16
/** What each value adds to the expanded length of an alias, besides its text. */
const LENGTH_OF_NODE = 8
/** The events of such a short piece stay in V8's young generation, where garbage collection is cheap. */
const PIECE_LENGTH = 12 * 1024
const MERGE = Symbol('<<')

interface Anchor {
  /** Undefined until its collection has ended. */
  value?: Data
  length: number
}

interface Collection {
  value: Data[] | Fields
  anchor?: Anchor
  /** The key whose value comes next. */
  key?: string | typeof MERGE
  shape?: Shape
  /** The mappings that `<<` merges in. The collection's own keys win, and then those of the earlier mapping. */
  merged?: Fields[]
}

const isMapping = (value: Data): value is Fields => value !== null && isStructure(value) && !isList(value)

/**
 * V8 stores a folded or unescaped scalar as a rope of small strings. A regex search flattens it, which saves memory.
 */
const flatten = (text: string): string => (/^/.test(text) ? text : '')

/** Builds data from parser events. An alias shares its anchor's value, and is counted as if it were written out. */
class Builder {
  readonly documents: Data[] = []
  /** How many documents there are without the empty ones at the end. */
  filled = 0
  private readonly budget = new MemoryBudget()
  private readonly open: Collection[] = []
  private readonly anchors = new Map<string, Anchor>()
  private types = CORE_TYPES
  private length = 0
  private aliasLength = 0
  private complexKeys = 0
  private piece!: Piece
  private offset = 0

  read(piece: Piece): void {
    this.piece = piece
    this.budget.spend(piece.source.length)
    for (const event of piece.events) this.take(event)
  }

  private take(event: Event): void {
    if (event.type === EVENT_ID.DOCUMENT) {
      const isOld = event.directives.some((each) => each.kind === 'yaml' && each.version === '1.1')
      this.types = isOld ? YAML_1_1_TYPES : CORE_TYPES
      this.anchors.clear()
    } else if (event.type === EVENT_ID.POP) this.close()
    else if (event.type === EVENT_ID.SCALAR) this.takeScalar(event)
    else if (event.type === EVENT_ID.ALIAS) this.takeAlias(event.anchorStart, event.anchorEnd)
    else {
      const value = event.type === EVENT_ID.MAPPING ? {} : []
      this.open.push({ value, anchor: this.anchorOf(event), shape: this.budget.emptyShape })
      this.budget.spend(BYTES.collection)
      this.length += LENGTH_OF_NODE
    }
  }

  private anchorOf({
    anchorStart,
    anchorEnd,
  }: {
    anchorStart: number
    anchorEnd: number
  }): Anchor | undefined {
    if (anchorStart < 0) return undefined
    const anchor = { length: -this.length }
    this.anchors.set(this.piece.source.slice(anchorStart, anchorEnd), anchor)
    this.budget.spend(BYTES.anchor)
    return anchor
  }

  private takeScalar(event: ScalarEvent): void {
    const { source } = this.piece
    const text = getScalarValue(source, event)
    const tag = event.tagStart < 0 ? '' : source.slice(event.tagStart, event.tagEnd)
    const isPlain = event.style === SCALAR_STYLE.PLAIN
    const value = isPlain || tag ? resolveScalar(text, tag, this.types) : text
    const anchor = this.anchorOf(event)
    const owner = this.open.at(-1)
    this.length += LENGTH_OF_NODE + text.length
    if (event.valueStart >= 0) this.offset = event.valueStart - (isPlain ? 0 : 1)
    if (anchor) Object.assign(anchor, { value, length: anchor.length + this.length })
    if (!owner && isPlain && text === '') this.documents.push(null)
    else if (owner && owner.key === undefined && !Array.isArray(owner.value))
      this.setKey(owner, isPlain && text === '<<' ? MERGE : typeof value === 'boolean' ? String(value) : text)
    else {
      if (value instanceof Numeral) this.budget.spend(BYTES.numeral)
      else if (typeof value === 'string') this.budget.spend(BYTES.string)
      if (!event.fast) this.budget.spend(flatten(text).length)
      this.add(value)
    }
  }

  private takeAlias(start: number, end: number): void {
    this.offset = start - 1
    const { value, length } =
      this.anchors.get(this.piece.source.slice(start, end)) ??
      this.fail('no anchor before this alias has its name')
    if (value === undefined) this.fail('this alias stands inside its own anchor')
    this.length += length
    if ((this.aliasLength += length) > MAX_ALIAS_LENGTH)
      throw new TooLarge(`its aliases expand to more than the limit of ${formatMebibytes(MAX_ALIAS_LENGTH)}`)
    this.add(value)
  }

  private close(): void {
    const collection = this.open.pop()
    if (!collection) return
    const { value: built, anchor, merged = [] } = collection
    for (const [key, value] of merged.flatMap((fields) => Object.entries(fields)))
      if (!Object.hasOwn(built, key)) this.put(collection, key, value)
    // Copying an array frees its spare capacity.
    const value = Array.isArray(built) ? built.slice() : built
    if (anchor) Object.assign(anchor, { value, length: anchor.length + this.length })
    this.add(value)
  }

  private add(value: Data): void {
    const owner = this.open.at(-1)
    this.budget.spend(BYTES.slot)
    if (!owner) this.filled = this.documents.push(value)
    else if (Array.isArray(owner.value)) owner.value.push(value)
    else if (owner.key === undefined) {
      // An unquoted {{ template }} makes a key that is a collection. No field can name such a key, so it gets a
      // placeholder.
      const isComplex = value !== null && isStructure(value)
      this.setKey(owner, isComplex ? `? ${++this.complexKeys}` : asText(value))
    } else {
      if (owner.key !== MERGE) this.put(owner, owner.key, value)
      else {
        const sources: Data[] = [value].flat()
        if (!sources.every(isMapping)) this.fail('<< takes a mapping, or a list of mappings')
        owner.merged = (owner.merged ?? []).concat(sources)
      }
      owner.key = undefined
    }
  }

  private setKey(owner: Collection, key: string | typeof MERGE): void {
    if (key !== MERGE && Object.hasOwn(owner.value, key)) this.fail('this key is given twice')
    owner.key = key
  }

  private put(owner: Collection, key: string, value: Data): void {
    owner.shape = this.budget.addKey(owner.shape, key, MOST_SHAPED_KEYS)
    if (key === '__proto__') Object.defineProperty(owner.value, key, { value, enumerable: true })
    else (owner.value as Fields)[key] = value
  }

  private fail(cause: string): never {
    throw new Malformed(cause, this.piece.locate(this.offset))
  }
}

/** Several documents are a list. Empty ones at the end, as after a last `---`, do not count. */
export function* readYaml(text: string, pieceLength = PIECE_LENGTH): Steps {
  const builder = new Builder()
  for (const piece of piecesOf(text, pieceLength)) yield piece && builder.read(piece)
  const { documents, filled } = builder
  return filled > 1 ? documents.slice(0, filled) : (documents[0] ?? '')
}
