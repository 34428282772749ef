import { spawn } from 'node:child_process'
import os from 'node:os'
import { stderr, stdout } from '../shell/output.js'
import { inert } from '../report/inert.js'
import { codeOf } from '../support/errors.js'
import { findProgram, launchOf } from '../support/program.js'

/** The status that a shell gives a process that a signal ended. */
export const statusOfSignal = (name: NodeJS.Signals): number => 128 + os.constants.signals[name]

/** Runs the command after `--`, and resolves to its exit status. */
export async function runFollowUp([program = '', ...args]: string[]): Promise<number> {
  const scope = { env: process.env, platform: process.platform, basedir: process.cwd() }
  // On Windows, `npm` is npm.cmd.
  const launch = launchOf(findProgram(program, scope) ?? program, args, scope)
  await Promise.all([stdout.flush(), stderr.flush()])
  return new Promise((resolve) => {
    const child = spawn(launch.file, launch.args, {
      stdio: 'inherit',
      windowsVerbatimArguments: launch.isVerbatim,
    })
    for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => child.kill(name))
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
