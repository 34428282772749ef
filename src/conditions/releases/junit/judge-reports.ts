import { type Verdict, verdict } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import type { Resource } from '../../../resources/resource.js'
import { resolveFile } from '../../../support/paths.js'
import { readFileBytes } from '../../../support/read-file.js'
import { listSome, plural } from '../../../support/wording.js'
import { XmlReader } from '../../../syntax/xml/reader.js'
import { parseFailure } from '../../../values/data/load.js'
import { describeReports, findReports } from '../../../values/releases/reports/find.js'
import { streamReport } from '../../../values/releases/reports/stream.js'
import { MOST_NAMED, Tally } from './tally.js'

async function tallyOf(report: Resource, context: Context): Promise<Tally> {
  const tally = new Tally()
  await streamReport(report, context.signal, () => new XmlReader(tally, { allowsAnyCharacter: true })).catch(
    (error: unknown) => {
      throw parseFailure(error, report, 'a JUnit report')
    },
  )
  if (tally.unfinished.length > 0)
    context.doubt(
      `${report.label} has no result for ${listSome(tally.unfinished)}, as after a crash of vitest's worker; let the test step's own status count`,
    )
  return tally
}

/**
 * A script that asserts without `node:test` is itself one test. In the report it looks the same as a file
 * that ran no test, so the script is read.
 */
async function anyAsserts(scripts: string[], { project }: Context): Promise<boolean> {
  for (const script of scripts) {
    const text = String(await readFileBytes(resolveFile(project, script), script).catch(() => ''))
    if (/\b(assert|expect|throw)\b/.test(text) && !text.includes('node:test')) return true
  }
  return false
}

export async function judgeReports(patterns: string[], context: Context): Promise<Verdict> {
  const reports = await findReports(patterns, context)
  const tallies: Tally[] = []
  for (const report of reports) tallies.push(await tallyOf(report, context))
  const sum = (key: 'passed' | 'failed' | 'skipped'): number =>
    tallies.reduce((total, tally) => total + tally[key], 0)
  const [passed, failed, skipped] = [sum('passed'), sum('failed'), sum('skipped')]
  const failures = tallies.flatMap((tally) => tally.failures).slice(0, MOST_NAMED)
  const where = `in ${describeReports(reports)}`
  const scripts = tallies.flatMap((tally) => tally.filesWithoutTests)
  if (passed > 0 && failed === 0 && passed === scripts.length && !(await anyAsserts(scripts, context)))
    context.doubt(
      `node --test ran files, but no test in them ${where}; check its filters, or put plain assertions inside test()`,
    )
  const skippedNote = skipped > 0 ? `, and ${skipped} skipped` : ''
  if (failed === 0)
    return verdict(
      passed > 0,
      `finds ${passed > 0 ? `${plural(passed, 'test')} passed` : 'no test that ran'} ${where}${skippedNote}`,
    )
  const titles = failures.slice(0, 5).map(({ title }) => title)
  const names = `${titles.join(', ')}${failed > titles.length ? ' and more' : ''}`
  const text = failures
    .map(({ title, message }) => (message ? `${title}: ${message.split('\n', 1)[0]}` : title))
    .join('\n')
  return {
    ...verdict(false, `finds ${failed} of ${plural(passed + failed, 'test')} failed ${where}: ${names}`),
    evidence: [{ title: 'the tests that failed', text, keep: 'start' }],
  }
}
