import type { Context } from '../../../../engine/declaring/context.js'
import type { Resource } from '../../../../resources/resource.js'
import { GateError, NotYet } from '../../../../support/errors.js'
import { plural } from '../../../../support/wording.js'
import { MemoryBudget } from '../../../data/formats/memory-budget.js'
import { describeReports, reportsOf } from '../find.js'
import type { ReportInput } from '../input.js'
import { mergedCount, sumOf } from './counting.js'
import { readReport } from './read.js'
import type { Count, CoverageReport, Unit } from './report.js'
import { sameFiles } from './same-files.js'

const SINGULAR = { lines: 'line', branches: 'branch', statements: 'statement' }

/**
 * A report that shares no file with another contributes its tool's own total. Any other report is counted
 * file by file.
 */
async function countAll(
  reports: Map<Resource, CoverageReport>,
  unit: Unit,
  context: Context,
): Promise<Count & { aside: string }> {
  const entries = [...reports].flatMap(([source, { files }]) => files.map((file) => ({ file, source })))
  const groups = await sameFiles(entries, context)
  const shared = groups.filter((group) => group.some(({ source }) => source !== group[0]?.source))
  const sharing = new Set(shared.flat().map(({ source }) => source))
  const stated = new Map(
    [...reports].flatMap(([source, { count }]) => (count && !sharing.has(source) ? [[source, count]] : [])),
  )
  const merged = groups
    .filter((group) => !group.some(({ source }) => stated.has(source)))
    .map((group) => mergedCount(group.map(({ file }) => file[unit])))
  const isRough = shared.flat().some(({ file }) => file[unit].isRough)
  const caveat = isRough ? `, where they do not say which ${unit} ran, so more may be covered` : ''
  const aside = shared.length > 0 ? `, with ${plural(shared.length, 'file')} merged${caveat}` : ''
  return { ...sumOf([...stated.values(), ...merged]), aside }
}

export async function percentageOf(input: ReportInput, unit: Unit, context: Context): Promise<number> {
  const sources = await reportsOf(input, context)
  const isOne = sources.length === 1
  const options = { unit, needsFiles: !isOne, allowance: new MemoryBudget() }
  const reports = new Map<Resource, CoverageReport>()
  for (const source of sources) {
    const report = await readReport(source, options, context.signal)
    if (report.lacks === unit) throw new GateError(`${source.label} does not measure ${unit}`)
    if (!isOne && report.rate !== undefined && report.files.length === 0)
      throw new GateError(`${source.label} has a rate but no counts, so it cannot be added to other reports`)
    reports.set(source, report)
  }
  const [first] = reports.values()
  const { covered, total, aside } = await countAll(reports, unit, context)
  const [label, ending, counted] = [describeReports(sources), isOne ? 's' : '', first?.counts ?? unit]
  const statedRate = isOne ? first?.rate : undefined
  if (statedRate === undefined && total === 0) throw new NotYet(`${label} measure${ending} no ${counted}`)
  const rate = statedRate ?? covered / total
  if (!(rate >= 0 && rate <= 1)) throw new NotYet(`the counts of ${counted} in ${label} make no percentage`)
  const amount = plural(total, SINGULAR[counted], counted)
  if (total > 0) context.addNote({ note: `${label} cover${ending} ${covered} of ${amount}${aside}` })
  // Only floating-point error is rounded away, because 79.996 must not pass as 80.
  return Number((rate * 100).toPrecision(12))
}
