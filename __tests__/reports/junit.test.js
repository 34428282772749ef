// junit() beside the exit status of real test runners.
import { expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { describeWith } from '../support/needs.js'
import { scratch } from '../support/scratch.js'
import { runIn } from '../support/test-runners.js'
import { RUNNERS } from './runs.js'

/** The runner fails, and writes a report like that of a good run. docs/reference/reports.md lists these. */
const NO_TRACE = {
  'node --test': ["a suite's hook that fails"],
  vitest: ['an unhandled rejection'],
  jest: ['a file that does not load'],
  pytest: ['interrupted in a fixture', 'interrupted in a teardown'],
}
/** The report only hints at it. */
const DOUBTED = { 'node --test': ['empty: a file without tests'], vitest: ['crashing'] }

async function judge({ command, env }, files) {
  const cwd = scratch(files)
  const { status, log } = await runIn(cwd, command, env)
  const { result, reason, warnings } = await evaluate("junit('report.xml')", { workingDirectory: cwd })
  return { status, result, reason, warnings, told: `${reason}\n${log}` }
}

for (const [name, runner] of Object.entries(RUNNERS)) {
  describeWith(runner.needs, name, () => {
    it.concurrent.each(Object.entries(runner.runs))('%s', async (title, files) => {
      const { status, result, warnings, told } = await judge(runner, files)
      const isGood = title.startsWith('passing')
      // Most runners are content with an empty run, and junit() is not.
      if (!title.startsWith('empty')) expect(status === 0, told).toBe(isGood)
      const isDoubted = DOUBTED[name]?.includes(title) ?? false
      if (NO_TRACE[name]?.includes(title)) expect(result, told).toBe('true')
      else expect([result === 'true', warnings.length > 0], told).toEqual([isGood || isDoubted, isDoubted])
    })
  })
}

describeWith(RUNNERS.jest.needs, 'jest with JEST_JUNIT_REPORT_TEST_SUITE_ERRORS', () => {
  it('reports a file that does not load', async () => {
    const { jest } = RUNNERS
    const env = { ...jest.env, JEST_JUNIT_REPORT_TEST_SUITE_ERRORS: 'true' }
    const { result, reason } = await judge({ ...jest, env }, jest.runs['a file that does not load'])
    expect([result, reason]).toEqual(['false', expect.stringContaining('b.test.js')])
  })
})
