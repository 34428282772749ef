import { normalizeLineEnds } from '../../../support/decode.js'
import { MAX_SOURCE_LENGTH } from '../../../support/limits.js'
import { Malformed } from '../../../support/malformed.js'
import { Allowance } from '../../data/formats/allowance.js'
import type { TextReader } from './stream.js'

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
export class LcovReader implements TextReader {
  private readonly files = new Map<string, SourceFile>()
  private readonly allowance = new Allowance()
  private file?: SourceFile
  private rest = ''
  private line = 0

  constructor(private readonly found: Lines) {}

  write(text: string): void {
    // A line end may be split between two pieces.
    const lines = normalizeLineEnds((this.rest + text).replace(/\r$/, '')).split('\n')
    this.rest = (lines.pop() ?? '') + (text.endsWith('\r') ? '\r' : '')
    for (const line of lines) this.read(line.trim())
    if (this.rest.length > MAX_SOURCE_LENGTH) throw new Malformed(`line ${this.line + 1} does not end`)
  }

  end(): void {
    this.write('\n')
    if (this.file) throw new Malformed('its last record has no end_of_record')
    for (const { covered, total } of [...this.files.values()].map(linesOf)) {
      this.found.covered += covered
      this.found.total += total
    }
  }

  private read(line: string): void {
    this.line++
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
