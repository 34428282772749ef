import { formatMebibytes, MAX_CONTENT_BYTES } from '../../support/limits.js'
import { type LineAndColumn, Malformed, placeIn } from '../../support/malformed.js'
import { normalizeLineEnds } from '../../support/decode.js'
import { Cursor } from './cursor.js'
import { decodeCharacters } from './entities.js'
import { type Listener, Scanner, type ScanOptions } from './scanner.js'

/** A cursor over one chunk of a document. It reports lines and columns of the whole document. */
class Chunk extends Cursor {
  constructor(
    text: string,
    private readonly locate: (offset: number) => LineAndColumn,
  ) {
    super({ text }, 0, text.length)
  }

  override place(offset: number): LineAndColumn {
    return this.locate(offset)
  }

  override fail(message: string, offset = this.offset): never {
    throw new Malformed(message, this.place(offset))
  }
}

/**
 * Reads a data document in one pass, as its text arrives. The listener gets decoded text. Bad XML throws `Malformed`.
 */
export class XmlReader {
  private readonly relay: Listener
  private readonly scanner: Scanner
  private chunk!: Chunk
  private pending = ''
  private pendingPlace = { line: 1, column: 1 }
  /** Unfinished markup is scanned again only when the pending text has doubled, which keeps the time linear. */
  private awaitedLength = 0
  private depth = 0
  private hasRoot = false

  constructor(listener: Listener, options: ScanOptions = {}) {
    this.relay = {
      ...listener,
      open: (tag) => {
        if (this.depth === 0 && this.hasRoot)
          this.chunk.fail('a document has only one root element', tag.start)
        this.hasRoot = true
        this.depth++
        listener.open(tag)
      },
      close: () => {
        this.depth--
        listener.close()
      },
      text: (raw, start) => {
        if (!raw.includes('<')) return listener.text?.(decodeCharacters(raw), start)
        // The text of an entity contains elements.
        const inner = new Chunk(raw, () => this.chunk.place(start))
        new Scanner(this.relay, { ...options, depth: this.depth }).scan(inner).end()
      },
    }
    this.scanner = new Scanner(this.relay, options)
  }

  /** `endsBeforeTag` says that a < comes next, so the text after the last < need not be kept for the next chunk. */
  write(text: string, endsBeforeTag = false): void {
    this.pending += text
    if (this.pending.length < this.awaitedLength) return
    // A tag or text never contains a <, so it is safe to stop before one.
    this.scanUpTo(endsBeforeTag ? this.pending.length : Math.max(this.pending.lastIndexOf('<'), 0), false)
    this.awaitedLength = this.pending.length * 2
    if (this.pending.length <= MAX_CONTENT_BYTES) return
    const limit = formatMebibytes(MAX_CONTENT_BYTES)
    throw new Malformed(`this text is longer than the limit of ${limit}`, this.pendingPlace)
  }

  end(text = ''): void {
    this.pending += text
    this.scanUpTo(this.pending.length, true)
    this.scanner.end()
    if (!this.hasRoot) throw new Malformed('it has no element')
  }

  private scanUpTo(end: number, isLast: boolean): void {
    const text = normalizeLineEnds(this.pending.slice(0, end))
    const start = this.pendingPlace
    this.chunk = new Chunk(text, (offset) => placeIn(text, offset, start))
    let scanned = text.length
    try {
      this.scanner.scan(this.chunk)
    } catch (error) {
      // A comment, CDATA section or DOCTYPE may end in a later chunk.
      if (isLast || !this.chunk.done || !(error instanceof Malformed)) throw error
      scanned = this.scanner.start
    }
    this.pendingPlace = this.chunk.place(scanned)
    this.pending = text.slice(scanned) + this.pending.slice(end)
  }
}
