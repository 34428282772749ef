import { Malformed } from '../../../../support/malformed.js'
import { LineReader } from './line-reader.js'
import { copyOf, type Count, type ReadOptions, type CoverageReport } from './report.js'

/** An upper bound on the memory that V8 uses per block, excluding its name. */
const BLOCK_BYTES = 100

/**
 * Go names a file by its import path, so a block has the same name in every profile. It is counted in the
 * first profile that lists it.
 */
const blocksSeen = new WeakMap<ReadOptions, Map<string, boolean>>()

/** Counts statements. A block that several packages' tests list counts once, as covered if any of them ran it. */
export class GoProfileReader extends LineReader {
  private readonly found: Count = { covered: 0, total: 0 }
  private readonly hasRun: Map<string, boolean>

  constructor(
    report: CoverageReport,
    private readonly options: ReadOptions,
  ) {
    super()
    Object.assign(report, { count: this.found, counts: 'statements', lacks: 'branches' })
    blocksSeen.set(options, (this.hasRun = blocksSeen.get(options) ?? new Map<string, boolean>()))
  }

  protected read(line: string): void {
    if (line === '' || line.startsWith('mode: ')) return
    const [, block, statements, hits] = /^(.+:\d+\.\d+,\d+\.\d+) (\d+) (\d+)$/.exec(line) ?? []
    if (block === undefined) throw new Malformed(`line ${this.line} is not a block with two counts`)
    const [before, now] = [this.hasRun.get(block), Number(hits) > 0]
    if (before === undefined) {
      this.found.total += Number(statements)
      this.options.allowance.spend(BLOCK_BYTES + block.length)
    }
    if (now && !before) this.found.covered += Number(statements)
    this.hasRun.set(copyOf(block), now || before === true)
  }
}
