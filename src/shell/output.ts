import fs from 'node:fs'
import { codeOf } from '../support/errors.js'

/**
 * Standard output or standard error. It writes straight to the descriptor for as long as it can,
 * because setting up Node's stream takes longer than evaluating a simple condition.
 */
class Output {
  private opened?: NodeJS.WriteStream

  constructor(
    private readonly descriptor: number,
    private readonly name: 'stdout' | 'stderr',
  ) {}

  /** Opens Node's stream. All later text goes through the stream, so that the order is kept. */
  open(): NodeJS.WriteStream {
    // A closed pipe, as with `| head`, must not change the result.
    return (this.opened ??= process[this.name].on('error', () => undefined))
  }

  get isTerminal(): boolean {
    return fs.fstatSync(this.descriptor).isCharacterDevice() && this.open().isTTY
  }

  write(text: string): void {
    let rest = Buffer.from(text)
    try {
      // A Windows console needs the stream to show more than ASCII.
      while (rest.length > 0 && !this.opened && !this.isTerminal)
        rest = rest.subarray(fs.writeSync(this.descriptor, rest))
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') return
    }
    if (rest.length > 0) this.open().write(rest)
  }

  writeLines(lines: string[]): void {
    if (lines.length > 0) this.write(`${lines.join('\n')}\n`)
  }

  async flush(): Promise<void> {
    const { opened } = this
    if (opened?.writableLength) await new Promise((done) => opened.write('', done))
  }
}

export type { Output }
export const stdout = new Output(1, 'stdout')
export const stderr = new Output(2, 'stderr')
