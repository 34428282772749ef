import type { Environment } from '../../engine/state/environment.js'
import { findProgram, type ProgramScope } from '../../support/find-program.js'

/**
 * Matches the variables that the runner gives an action but not a `run:` step, and this step's own output and state
 * files.
 */
const ACTION_ONLY_VARIABLE = /^(INPUT_.*|ACTIONS_RUNTIME_TOKEN|GITHUB_(OUTPUT|STATE))$/i

export const environmentOf = (env: Environment, isAction: boolean): Environment =>
  Object.fromEntries(
    Object.entries(env).filter(([name]) => !(isAction ? ACTION_ONLY_VARIABLE : /^INPUT_TOKEN$/i).test(name)),
  )

/**
 * A detached cmd.exe has no console, so each program that it runs opens a new console and prints there instead of
 * to the log. To avoid that, a detached Node process runs cmd.exe.
 */
const RUN_CMD =
  "require('child_process').spawn(process.argv[1], { shell: true, stdio: 'inherit', windowsHide: true })" +
  ".on('exit', (status) => process.exit(status ?? 1))"

/** Returns the shell and arguments that run a command. As in a `run:` step, the first failing line ends the command. */
export function launchOf(command: string, scope: ProgramScope): [file: string, args: string[]] {
  if (scope.platform !== 'win32')
    return [findProgram('bash', scope) ?? '/bin/sh', ['-e', '-c', '--', command.replaceAll('\r\n', '\n')]]
  const lines = command.split('\n').filter((line) => line.trim() !== '')
  return [process.execPath, ['-e', RUN_CMD, '--', lines.map((line) => line.trim()).join('&& ')]]
}
