import { GateError } from '../../support/errors.js'
import { placeOf, type Source } from '../../support/position.js'
import { LETTERS, NAME_CHARACTERS } from '../letters.js'
import { describeCharacter, findTypographyError } from '../typography.js'

export const NAME_PATTERN = `[:${LETTERS}][:.${NAME_CHARACTERS}]*`
const NAME = new RegExp(NAME_PATTERN, 'uy')

/** A reading position in a range of a source. Offsets count from the start of the range. */
export class Cursor {
  readonly text: string
  offset = 0

  constructor(
    readonly source: Source,
    readonly from: number,
    to: number,
  ) {
    this.text = source.text.slice(from, to)
  }

  get done(): boolean {
    return this.offset >= this.text.length
  }

  startsWith(text: string): boolean {
    return this.text.startsWith(text, this.offset)
  }

  take(text: string): boolean {
    const found = this.startsWith(text)
    if (found) this.offset += text.length
    return found
  }

  match(sticky: RegExp): string {
    sticky.lastIndex = this.offset
    return sticky.test(this.text) ? this.text.slice(this.offset, (this.offset = sticky.lastIndex)) : ''
  }

  skipSpace(): boolean {
    const { text, offset } = this
    for (let c = text[offset]; c === ' ' || c === '\n' || c === '\t';) c = text[++this.offset]
    return this.offset > offset
  }

  name(wanted: string): string {
    return this.match(NAME) || this.expected(wanted)
  }

  /** Returns the text up to `closer`, and moves past `closer`. If there is none, the error points at `start`. */
  until(closer: string, what: string, start: number): string {
    const end = this.text.indexOf(closer, this.offset)
    if (end < 0) {
      this.offset = this.text.length
      this.fail(`${what} is never closed; end it with ${closer}`, start)
    }
    const content = this.text.slice(this.offset, end)
    this.offset = end + closer.length
    return content
  }

  quoted(what: string): string {
    const start = this.offset
    const mark = this.match(/["']/y) || this.expected(`${what} in quotes`)
    return this.until(mark, what, start)
  }

  expected(wanted: string): never {
    const found = this.done ? 'the end' : describeCharacter(this.text, this.offset)
    this.fail(findTypographyError(this.text, this.offset) ?? `expected ${wanted}, but found ${found}`)
  }

  place(offset: number): { line: number; column: number } {
    return placeOf({ source: this.source, offset: this.from + offset })
  }

  fail(message: string, offset = this.offset): never {
    throw new GateError(message, { at: { source: this.source, offset: this.from + offset } })
  }
}
