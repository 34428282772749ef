import { spawn } from 'node:child_process'
import os from 'node:os'
import { inert } from '../report/inert.js'
import { codeOf } from '../support/errors.js'

/** The status that a shell gives a process that a signal ended. */
export const statusOfSignal = (name: NodeJS.Signals): number => 128 + os.constants.signals[name]

/** Runs the command after `--`, and resolves to its exit status. */
export function runFollowUp([program = '', ...args]: string[]): Promise<number> {
  return new Promise((resolve) => {
    const child = spawn(program, args, { stdio: 'inherit' })
    for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => child.kill(name))
    child.on('error', (error) => {
      const isMissing = codeOf(error) === 'ENOENT'
      process.stderr.write(
        `error: ${inert(program)} ${isMissing ? 'is not installed' : `cannot be run (${codeOf(error)})`}\n`,
      )
      resolve(isMissing ? 127 : 126)
    })
    child.on('exit', (status, signal) => resolve(signal ? statusOfSignal(signal) : (status ?? 1)))
  })
}
