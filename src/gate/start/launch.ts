import type { Environment } from '../../engine/state/environment.js'
import { findProgram, type ProgramScope } from '../../support/find-program.js'

/** What the runner gives an action and not a `run:` step, and the files that are this step's own to write. */
const OF_THE_STEP = /^(INPUT_.*|ACTIONS_RUNTIME_TOKEN|GITHUB_(OUTPUT|STATE))$/i

export const environmentOf = (env: Environment, isAction: boolean): Environment =>
  Object.fromEntries(
    Object.entries(env).filter(([name]) => !(isAction ? OF_THE_STEP : /^INPUT_TOKEN$/i).test(name)),
  )

/**
 * A detached cmd.exe has no console, so each program that it runs gets a new one and prints there, not to the log.
 * So it is Node that is detached, and it runs cmd.exe.
 */
const RUN_CMD =
  "require('child_process').spawn(process.argv[1], { shell: true, stdio: 'inherit', windowsHide: true })" +
  ".on('exit', (status) => process.exit(status ?? 1))"

/** The shell for a command. As in a `run:` step, the first line that fails ends it. */
export function launchOf(command: string, scope: ProgramScope): [file: string, args: string[]] {
  if (scope.platform !== 'win32')
    return [findProgram('bash', scope) ?? '/bin/sh', ['-e', '-c', '--', command.replaceAll('\r\n', '\n')]]
  const lines = command.split('\n').filter((line) => line.trim() !== '')
  return [process.execPath, ['-e', RUN_CMD, '--', lines.map((line) => line.trim()).join('&& ')]]
}
