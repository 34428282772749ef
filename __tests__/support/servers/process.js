import { execFile, spawn } from 'node:child_process'
import fs from 'node:fs'
import net from 'node:net'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { findProgram } from '../needs.js'

const NOBODY = 65_534
const isRoot = process.getuid?.() === 0

/**
 * Some servers refuse to run as root, so under root this gives a scratch folder to the user `nobody`. Returns
 * options for `spawn`.
 */
export function unprivileged(folder) {
  if (!isRoot) return { cwd: folder }
  for (const name of ['', ...fs.readdirSync(folder, { recursive: true })])
    fs.chownSync(path.join(folder, name), NOBODY, NOBODY)
  return { cwd: folder, uid: NOBODY, gid: NOBODY }
}

/** A file of a package that .ci/run installs for the tests. */
export const tool = (name) => path.join(import.meta.dirname, '..', '..', '..', '.tools', 'node_modules', name)

export const runToEnd = (program, args, options) => promisify(execFile)(findProgram(program), args, options)

/** Polls until `isDone` returns true. It has no timeout of its own, and relies on the test's. */
export async function until(isDone) {
  while (!(await isDone())) await sleep(25)
}

export const isListening = (port) =>
  new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1', () => resolve(true) ?? socket.destroy())
    socket.on('error', () => resolve(false))
  })

/** Starts a server in the foreground. `stop` sends `stopSignal`, and resolves when the process has exited. */
export function startProcess(program, args, { stopSignal = 'SIGTERM', ...options } = {}) {
  const child = spawn(findProgram(program), args, { stdio: ['ignore', 'pipe', 'pipe'], ...options })
  let log = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text))
  const ended = new Promise((resolve) => child.on('exit', resolve))
  const whileRunning = (isDone) =>
    until(() => {
      if (child.exitCode !== null || child.signalCode) throw new Error(`${program} has ended:\n${log}`)
      return isDone()
    })
  return {
    pid: child.pid,
    log: () => log,
    logged: (pattern) => whileRunning(() => pattern.test(log)),
    listening: (port) => whileRunning(() => isListening(port)),
    stop() {
      child.kill(stopSignal)
      return ended
    },
  }
}
