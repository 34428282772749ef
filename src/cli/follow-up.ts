import { spawn } from 'node:child_process'
import os from 'node:os'
import { stderr } from '../shell/output.js'
import { SIGNALS } from '../shell/process.js'
import { inert } from '../report/inert.js'
import { codeOf } from '../support/errors.js'
import { findProgram, launchOf } from '../support/program.js'

/** The status that a shell gives a process that a signal ended. */
export const statusOfSignal = (name: NodeJS.Signals): number => 128 + os.constants.signals[name]

/** Runs the command after `--`, and resolves to its exit status. It starts at once, so that no signal slips in before it. */
export function runFollowUp([program = '', ...args]: string[]): Promise<number> {
  const scope = { env: process.env, platform: process.platform, basedir: '.' }
  // On Windows, `npm` is npm.cmd.
  const launch = launchOf(findProgram(program, scope) ?? program, args, scope)
  return new Promise((resolve) => {
    const child = spawn(launch.file, launch.args, {
      stdio: 'inherit',
      windowsVerbatimArguments: launch.isVerbatim,
    })
    // Windows cannot send SIGHUP, and ends a process in the same way at any other.
    for (const name of SIGNALS)
      process.on(name, () => child.kill(scope.platform === 'win32' ? 'SIGTERM' : name))
    child.on('error', (error) => {
      const isMissing = codeOf(error) === 'ENOENT'
      stderr.writeLines([
        `error: ${inert(program)} ${isMissing ? 'is not installed' : `cannot be run (${codeOf(error)})`}`,
      ])
      resolve(isMissing ? 127 : 126)
    })
    child.on('exit', (status, signal) => resolve(signal ? statusOfSignal(signal) : (status ?? 1)))
  })
}
