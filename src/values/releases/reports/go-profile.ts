import { Malformed } from '../../../support/malformed.js'
import { Allowance } from '../../data/formats/allowance.js'
import type { Lines } from './lcov.js'
import { LineReader } from './line-reader.js'

/** What V8 takes for a block besides its name, at most. */
const BLOCK_BYTES = 100

/** Counts statements. A block that several packages' tests list counts once, as covered if any of them ran it. */
export class GoProfileReader extends LineReader {
  private readonly hasRun = new Map<string, boolean>()
  private readonly allowance = new Allowance()

  constructor(private readonly found: Lines) {
    super()
  }

  protected read(line: string): void {
    if (line === '' || line.startsWith('mode: ')) return
    const [, block, statements, hits] = /^(.+:\d+\.\d+,\d+\.\d+) (\d+) (\d+)$/.exec(line) ?? []
    if (block === undefined) throw new Malformed(`line ${this.line} is not a block with two counts`)
    const [before, now] = [this.hasRun.get(block), Number(hits) > 0]
    if (before === undefined) {
      this.found.total += Number(statements)
      this.allowance.spend(BLOCK_BYTES + block.length)
    }
    if (now && !before) this.found.covered += Number(statements)
    // A copy, since a slice would keep the whole piece of text alive.
    this.hasRun.set(Buffer.from(block).toString(), now || before === true)
  }
}
