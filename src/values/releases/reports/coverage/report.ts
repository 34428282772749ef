// What a coverage report holds, whatever its format.
import type { Allowance } from '../../../data/formats/allowance.js'

export type Unit = 'lines' | 'branches'

export interface Count {
  covered: number
  total: number
}

/** What V8 takes for each, at most. */
const BYTES = { file: 800, id: 12, name: 60 }
/** More than a line has branches. */
const PER_LINE = 2 ** 20

/** The lines, or the branches, of one source file. */
export class Measure {
  /** One for each that the report lists; negative where it did not run. */
  readonly ids: number[] = []
  /** The report's own count, which may take in more than it lists. */
  stated?: Partial<Count>
  /** The report says how many of a line's branches ran, but not which. */
  isRough = false
  private taken?: Map<number, number>

  constructor(private readonly allowance: Allowance) {}

  addLine(line: number, hasRun: boolean): void {
    this.allowance.spend(BYTES.id)
    this.ids.push(hasRun ? line + 1 : -line - 1)
  }

  /** Formats number their branches differently, so a branch goes by its place among those of its line. */
  addBranch(line: number, hasRun: boolean): void {
    const nth = (this.taken ??= new Map<number, number>()).get(line) ?? 0
    if (nth === 0) this.allowance.spend(BYTES.name)
    this.taken.set(line, nth + 1)
    this.addLine(line * PER_LINE + nth, hasRun)
  }

  addBranches(line: number, { covered, total }: Count): void {
    this.isRough = true
    for (let nth = 0; nth < Math.min(total, PER_LINE); nth++) this.addBranch(line, nth < covered)
  }
}

export class SourceFile {
  readonly lines: Measure
  readonly branches: Measure
  readonly functions = new Set<string>()

  /** `roots` are the folders that the report says its names start from. */
  constructor(
    readonly name: string,
    private readonly allowance: Allowance,
    readonly roots: string[] = [],
  ) {
    allowance.spend(BYTES.file + name.length)
    this.lines = new Measure(allowance)
    this.branches = new Measure(allowance)
  }

  addFunction(name = ''): void {
    if (/^(\(|<|anonymous|$)/.test(name)) return
    this.allowance.spend(BYTES.name + name.length)
    this.functions.add(copyOf(name))
  }
}

export interface Report {
  files: SourceFile[]
  /** The tool's own figure. */
  count?: Count
  /** From 0 to 1, where it gives no counts. */
  rate?: number
  /** What it counts, where that is not the unit that was asked for. */
  counts?: 'statements'
  /** What it was not made to measure, as against finding none. */
  lacks?: Unit
}

/** What is wanted of all the reports of one call. */
export interface Reading {
  unit: Unit
  /** Of a single report, its own figure is enough. */
  needsFiles: boolean
  allowance: Allowance
}

/** A slice would keep the whole piece of text alive. */
export const copyOf = (text: string): string => Buffer.from(text).toString()

export const countFrom = (covered = NaN, total = NaN): Count | undefined =>
  covered >= 0 && total >= 0 ? { covered, total } : undefined
