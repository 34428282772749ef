// The content of a coverage report, independent of its format.
import type { MemoryBudget } from '../../../data/formats/memory-budget.js'

export type Unit = 'lines' | 'branches'

export interface Count {
  covered: number
  total: number
}

/** Upper bounds on the memory that V8 uses for each of these. */
const BYTES = { file: 800, id: 12, name: 60 }
/** No line has this many branches. */
const PER_LINE = 2 ** 20

/** The lines, or the branches, of one source file. */
export class Measure {
  /** One ID for each line or branch that the report lists. The ID is negative if that line or branch did not run. */
  readonly ids: number[] = []
  /** The report's own count, which may include more than the report lists. */
  stated?: Partial<Count>
  /** The report says how many of a line's branches ran, but not which. */
  isRough = false
  private taken?: Map<number, number>

  constructor(private readonly allowance: MemoryBudget) {}

  addLine(line: number, hasRun: boolean): void {
    this.allowance.spend(BYTES.id)
    this.ids.push(hasRun ? line + 1 : -line - 1)
  }

  /** Formats number their branches differently, so a branch is identified by its line and its position in that line. */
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

  /** `roots` are the folders that the report's file names are relative to. */
  constructor(
    readonly name: string,
    private readonly allowance: MemoryBudget,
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

export interface CoverageReport {
  files: SourceFile[]
  /** The tool's own total. */
  count?: Count
  /** The coverage from 0 to 1, if the report has no counts. */
  rate?: number
  /** What the report counts, if that is not the requested unit. */
  counts?: 'statements'
  /** A unit that the report does not measure at all, which differs from a count of 0. */
  lacks?: Unit
}

/** The settings for reading all the reports of one call. */
export interface ReadOptions {
  unit: Unit
  /** False for a single report, whose own total is enough. */
  needsFiles: boolean
  allowance: MemoryBudget
}

/** Copies a string, because a slice would keep the whole chunk in memory. */
export const copyOf = (text: string): string => Buffer.from(text).toString()

export const countFrom = (covered = NaN, total = NaN): Count | undefined =>
  covered >= 0 && total >= 0 ? { covered, total } : undefined
