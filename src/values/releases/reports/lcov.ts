import { Malformed } from '../../../support/malformed.js'
import { Allowance } from '../../data/formats/allowance.js'
import { LineReader } from './line-reader.js'

export interface Lines {
  covered: number
  total: number
}

/** What V8 takes for each, at most. */
const BYTES = { file: 400, line: 12 }

interface SourceFile {
  /** The numbers of its lines that hold code; negative where the line did not run. */
  lines: number[]
  /** What `LH` and `LF` say, where the file has one record only. */
  stated?: Partial<Lines>
}

function linesOf({ lines, stated }: SourceFile): Lines {
  if (stated?.total !== undefined && stated.covered !== undefined) return stated as Lines
  return { covered: new Set(lines.filter((line) => line > 0)).size, total: new Set(lines.map(Math.abs)).size }
}

/** A file that has several records, as in reports that were joined, counts once, with the lines that any of them ran. */
export class LcovReader extends LineReader {
  private readonly files = new Map<string, SourceFile>()
  private readonly allowance = new Allowance()
  private file?: SourceFile

  constructor(private readonly found: Lines) {
    super()
  }

  override end(): void {
    super.end()
    if (this.file) throw new Malformed('its last record has no end_of_record')
    for (const { covered, total } of [...this.files.values()].map(linesOf)) {
      this.found.covered += covered
      this.found.total += total
    }
  }

  protected read(line: string): void {
    if (line.startsWith('SF:')) this.open(line)
    else if (line === 'end_of_record') this.file = undefined
    else if (/^(DA|LF|LH):/.test(line)) {
      const [, first, hits] = /^(?:L.:(?=\d+$)|DA:(?=\d+,))(\d+)(?:$|,(-?\d[\d.e+]*)(?:,|$))/.exec(line) ?? []
      const { file } = this
      if (!file || first === undefined)
        throw new Malformed(`line ${this.line} is not a count inside a record`)
      if (hits !== undefined) file.lines.push((Number(first) + 1) * (Number(hits) > 0 ? 1 : -1))
      else if (file.stated) file.stated[line.startsWith('LF') ? 'total' : 'covered'] = Number(first)
      this.allowance.spend(BYTES.line)
    }
  }

  private open(line: string): void {
    // A copy, since a slice would keep the whole piece of text alive.
    const name = Buffer.from(line).toString()
    const known = this.files.get(name)
    if (known?.lines.length) known.stated = undefined
    this.files.set(name, (this.file = known ?? { lines: [], stated: {} }))
    if (!known) this.allowance.spend(BYTES.file + name.length)
  }
}
