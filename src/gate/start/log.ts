import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Environment } from '../../engine/state/environment.js'
import { type Evidence, GateError, messageOf } from '../../support/errors.js'
import { LOG_TAIL_LENGTH } from '../../support/limits.js'

/** Creates an empty log file in a new temporary folder. */
export function createLog(env: Environment): string {
  try {
    const folder = fs.mkdtempSync(path.resolve(env.RUNNER_TEMP || os.tmpdir(), 'antgate-start-'))
    const log = path.join(folder, 'start.log')
    fs.writeFileSync(log, '')
    return log
  } catch (error) {
    throw new GateError(`the start command cannot be run: ${messageOf(error)}`)
  }
}

/** On Windows, a process that was just killed may hold the file for a moment. */
export const removeLog = (log: string): Promise<void> =>
  fs.promises.rm(path.dirname(log), { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined)

function tailOf(log: string): string {
  const file = fs.openSync(log, 'r')
  try {
    const { size } = fs.fstatSync(file)
    const tail = Buffer.alloc(Math.min(size, LOG_TAIL_LENGTH))
    const text = tail.toString('utf8', 0, fs.readSync(file, tail, 0, tail.length, size - tail.length))
    // The first line is dropped from a truncated log, because the cut may be in the middle of a secret.
    return size > tail.length ? text.replace(/^.*/, '…') : text
  } finally {
    fs.closeSync(file)
  }
}

/** Returns the end of the log as evidence. `state` is a phrase such as `is still running`. */
export function lastLinesOf(log: string, state: string): Evidence {
  let text: string
  try {
    text = tailOf(log)
  } catch (error) {
    text = `(the log cannot be read: ${messageOf(error)})`
  }
  const title = `the last lines of the start command, which ${state}`
  return { title, text: text.trim() ? text : '(it has printed nothing)', keep: 'end' }
}
