import { spawn } from 'node:child_process'
import os from 'node:os'
import { stderr } from '../shell/output.js'
import { SIGNALS } from '../shell/process.js'
import { escapeLine } from '../report/escape.js'
import { codeOf } from '../support/errors.js'
import { findProgram, launchOf } from '../support/program.js'

/** The exit status that a shell reports for a process that a signal killed. */
export const statusOfSignal = (name: NodeJS.Signals): number => 128 + os.constants.signals[name]

/**
 * Runs the command after `--`, and resolves to its exit status. It spawns synchronously, so that no signal can
 * arrive first.
 */
export function runFollowUp([program = '', ...args]: string[]): Promise<number> {
  const scope = { env: process.env, platform: process.platform, basedir: '.' }
  // On Windows, `npm` is npm.cmd.
  const launch = launchOf(findProgram(program, scope) ?? program, args, scope)
  return new Promise((resolve) => {
    const child = spawn(launch.file, launch.args, {
      stdio: 'inherit',
      windowsVerbatimArguments: launch.isVerbatim,
    })
    // Windows cannot send SIGHUP, and any other signal kills the process.
    for (const name of SIGNALS)
      process.on(name, () => child.kill(scope.platform === 'win32' ? 'SIGTERM' : name))
    child.on('error', (error) => {
      const isMissing = codeOf(error) === 'ENOENT'
      stderr.writeLines([
        `error: ${escapeLine(program)} ${isMissing ? 'is not installed' : `cannot be run (${codeOf(error)})`}`,
      ])
      resolve(isMissing ? 127 : 126)
    })
    child.on('exit', (status, signal) => resolve(signal ? statusOfSignal(signal) : (status ?? 1)))
  })
}
