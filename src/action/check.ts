// Implements the action's `check` input, which checks the gates in workflows without running them.
import * as core from '@actions/core'
import { parseBoolean, workingDirectoryOf } from '../gate/settings.js'
import { problemLines } from '../report/log.js'
import { problemsSentence } from '../report/sentences.js'
import { stdout } from '../shell/output.js'
import { GateError } from '../support/errors.js'
import { checkPaths, statusOf } from '../workflows/check/index.js'
import path from 'node:path'

/** Checks the gates and returns the step's outputs. `input` is `true`, or one path per line. */
export async function runCheck(
  input: string,
  signal: AbortSignal,
): Promise<{ result: string; reason: string }> {
  const given = ['condition', 'file'].find((name) => core.getInput(name))
  if (given) throw new GateError(`give either check or ${given}, not both`)
  const isStrict = parseBoolean('strict', core.getInput('strict')) ?? false
  const folder = workingDirectoryOf({ workingDirectory: core.getInput('working-directory') }, process.env)
  const paths = /^true$/i.test(input) ? [] : input.split('\n').flatMap((line) => line.trim() || [])
  // File names in annotations are relative to the workspace.
  const workspace = workingDirectoryOf({}, process.env)
  const result = await checkPaths(
    paths.length > 0 || folder === workspace ? paths.map((each) => path.resolve(folder, each)) : [folder],
    workspace,
    signal,
  )
  const { problems, failures, gates } = result
  // Every problem is also logged, because GitHub shows only the first annotations. The `| ` prefix keeps the runner
  // from parsing a file name as a workflow command.
  const reason = failures[0] ?? problemsSentence(problems, gates)
  stdout.writeLines([...problemLines(problems), reason].map((line) => `| ${line}`))
  stdout.open()
  for (const { severity, message, code, file, range } of problems) {
    const { start, end } = range
    const columns = start.line === end.line ? { startColumn: start.column, endColumn: end.column } : {}
    const annotate = isStrict || severity === 'error' ? core.error : core.warning
    annotate(message, {
      title: code,
      file,
      startLine: start.line,
      endLine: end.line,
      ...columns,
    })
  }
  for (const failure of failures) core.error(failure)
  return { result: (['true', 'false', 'error'] as const)[statusOf(result, isStrict)], reason }
}
