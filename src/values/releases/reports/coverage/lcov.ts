import { Malformed } from '../../../../support/malformed.js'
import { LineReader } from './line-reader.js'
import { copyOf, type ReadOptions, type CoverageReport, SourceFile } from './report.js'

const LINE = /^DA:(\d+),(-?\d[\d.e+]*)(?:,|$)/
const BRANCH = /^BRDA:(\d+),.*,(-|-?\d[\d.e+]*)$/
const TOTAL = /^(?:L|BR)([FH]):(\d+)$/

export class LcovReader extends LineReader {
  private file?: SourceFile

  constructor(
    private readonly report: CoverageReport,
    private readonly options: ReadOptions,
  ) {
    super()
  }

  override end(): void {
    super.end()
    if (this.file) throw new Malformed('its last record has no end_of_record')
  }

  protected read(line: string): void {
    const { unit, allowance } = this.options
    if (line.startsWith('SF:'))
      this.report.files.push((this.file = new SourceFile(copyOf(line.slice(3)), allowance)))
    else if (line === 'end_of_record') this.file = undefined
    else if (/^(DA|LF|LH):/.test(line) || (unit === 'branches' && /^BR(DA|F|H):/.test(line))) this.count(line)
    else if (line.startsWith('FN')) this.file?.addFunction(/^FNA?:(?:\d+,){1,2}(.*)/.exec(line)?.[1])
  }

  private count(line: string): void {
    const [, first, second] = LINE.exec(line) ?? BRANCH.exec(line) ?? TOTAL.exec(line) ?? []
    if (!this.file || first === undefined)
      throw new Malformed(`line ${this.line} is not a count inside a record`)
    const isBranch = line.startsWith('B')
    const measure = isBranch ? this.file.branches : this.file.lines
    if (first === 'F' || first === 'H')
      (measure.stated ??= {})[first === 'F' ? 'total' : 'covered'] = Number(second)
    else if (isBranch) measure.addBranch(Number(first), Number(second) > 0)
    else measure.addLine(Number(first), Number(second) > 0)
  }
}
