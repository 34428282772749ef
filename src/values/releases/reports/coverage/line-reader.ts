import { normalizeLineEnds } from '../../../../support/decode.js'
import { MAX_SOURCE_LENGTH } from '../../../../support/limits.js'
import { Malformed } from '../../../../support/malformed.js'
import type { TextReader } from '../stream.js'

/** Reads a report a line at a time. */
export abstract class LineReader implements TextReader {
  /** The number of the current line. */
  protected line = 0
  private rest = ''

  write(text: string): void {
    // A CRLF may be split between two chunks.
    const lines = normalizeLineEnds((this.rest + text).replace(/\r$/, '')).split('\n')
    this.rest = (lines.pop() ?? '') + (text.endsWith('\r') ? '\r' : '')
    for (const line of lines) {
      this.line++
      this.read(line.trim())
    }
    if (this.rest.length > MAX_SOURCE_LENGTH) throw new Malformed(`line ${this.line + 1} does not end`)
  }

  end(): void {
    this.write('\n')
  }

  protected abstract read(line: string): void
}
