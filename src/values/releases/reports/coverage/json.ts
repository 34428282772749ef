// istanbul's coverage-final.json and coverage-summary.json, and coverage.py's JSON.
import { Malformed } from '../../../../support/malformed.js'
import { at, entriesAt, type Json, listAt, numberAt, textAt } from '../fields.js'
import {
  type Count,
  countFrom,
  type ReadOptions,
  type CoverageReport,
  SourceFile,
  type Unit,
} from './report.js'

const UNITS = ['lines', 'branches'] as const

function istanbul(data: Json, { allowance }: ReadOptions): CoverageReport {
  const files = entriesAt(data).map(([name, entry]) => {
    const found = at(entry, 'data') ?? entry
    if (!at(found, 'statementMap')) throw new Malformed('it has none of total, totals and statementMap')
    const file = new SourceFile(name, allowance)
    for (const [id, place] of entriesAt(found, 'statementMap'))
      file.lines.addLine(numberAt(place, 'start', 'line') ?? 0, Number(numberAt(found, 's', id)) > 0)
    for (const [id, branch] of entriesAt(found, 'branchMap')) {
      const line = numberAt(branch, 'loc', 'start', 'line') ?? numberAt(branch, 'line') ?? 0
      for (const hits of listAt(found, 'b', id)) file.branches.addBranch(line, Number(numberAt(hits)) > 0)
    }
    for (const [, each] of entriesAt(found, 'fnMap')) file.addFunction(textAt(each, 'name'))
    return file
  })
  return { files }
}

function istanbulSummary(data: Json, { unit, allowance }: ReadOptions): CoverageReport {
  const countIn = (entry: Json, of: Unit): Count | undefined =>
    countFrom(numberAt(entry, of, 'covered'), numberAt(entry, of, 'total'))
  const files = entriesAt(data).flatMap(([name, entry]) => {
    const file = new SourceFile(name, allowance)
    for (const each of UNITS) Object.assign(file[each], { stated: countIn(entry, each), isRough: true })
    return name === 'total' ? [] : [file]
  })
  return { files, count: countIn(at(data, 'total'), unit) }
}

function coveragePy(data: Json, { unit, allowance }: ReadOptions): CoverageReport {
  const countIn = (summary: Json, of: Unit): Count | undefined =>
    countFrom(
      numberAt(summary, `covered_${of}`),
      numberAt(summary, `num_${of === 'lines' ? 'statements' : of}`),
    )
  const files = entriesAt(data, 'files').map(([name, entry]) => {
    const file = new SourceFile(name, allowance)
    const excluded = new Set(listAt(entry, 'excluded_lines'))
    const branches: [from: number, to: number, hasRun: boolean][] = []
    for (const state of ['executed', 'missing']) {
      const hasRun = state === 'executed'
      for (const line of listAt(entry, `${state}_lines`))
        if (!excluded.has(line)) file.lines.addLine(numberAt(line) ?? 0, hasRun)
      for (const jump of listAt(entry, `${state}_branches`))
        branches.push([numberAt(jump, 0) ?? 0, numberAt(jump, 1) ?? 0, hasRun])
    }
    for (const [from, , hasRun] of branches.sort((a, b) => a[1] - b[1])) file.branches.addBranch(from, hasRun)
    for (const each of UNITS) file[each].stated = countIn(at(entry, 'summary'), each)
    for (const [each] of entriesAt(entry, 'functions')) file.addFunction(each)
    return file
  })
  const count = countIn(at(data, 'totals'), unit)
  return { files, count, lacks: count ? undefined : unit }
}

export function readJsonReport(data: Json, options: ReadOptions): CoverageReport {
  if (at(data, 'total', 'lines')) return istanbulSummary(data, options)
  return at(data, 'totals') ? coveragePy(data, options) : istanbul(data, options)
}
