// `antgate check`.
import { workingDirectoryOf } from '../gate/settings.js'
import { toSafeJson } from '../report/escape.js'
import { problemsSentence } from '../report/sentences.js'
import { stderr, stdout } from '../shell/output.js'
import { GateError } from '../support/errors.js'
import { checkPaths, statusOf } from '../workflows/check/index.js'
import type { Arguments } from './arguments.js'
import { writeProblems } from './terminal.js'

/** Resolves to the exit status. */
export async function runCheck(
  { paths, options, switches, command }: Arguments,
  signal: AbortSignal,
): Promise<number> {
  if (command.length > 0) throw new GateError('check runs no command after --')
  const files = [...paths, ...(options.file ? [options.file] : [])]
  const result = await checkPaths(files, workingDirectoryOf(options, {}), signal)
  const { problems, failures, gates } = result
  const isStrict = switches.has('strict')
  if (switches.has('json')) {
    const flat = problems.map(({ file, range: { start, end }, severity, code, message, fix }) => ({
      file,
      ...start,
      severity,
      code,
      message,
      end,
      fix,
    }))
    stdout.writeLines([toSafeJson({ problems: flat }, 2)])
  } else if (switches.has('quiet'))
    writeProblems(
      stdout,
      problems.filter(({ severity }) => isStrict || severity === 'error'),
    )
  else {
    writeProblems(stdout, problems)
    if (gates > 0) stdout.writeLines([problemsSentence(problems, gates)])
  }
  stderr.writeLines(failures.map((failure) => `error: ${failure}`))
  return statusOf(result, isStrict)
}
