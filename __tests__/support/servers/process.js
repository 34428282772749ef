import { execFile, spawn } from 'node:child_process'
import fs from 'node:fs'
import net from 'node:net'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { findProgram } from '../needs.js'

const NOBODY = 65_534
const isRoot = process.getuid?.() === 0

/** Hands a scratch folder to nobody where tests run as root, which some servers refuse. Returns options for `spawn`. */
export function unprivileged(folder) {
  if (!isRoot) return { cwd: folder }
  for (const name of ['', ...fs.readdirSync(folder, { recursive: true })])
    fs.chownSync(path.join(folder, name), NOBODY, NOBODY)
  return { cwd: folder, uid: NOBODY, gid: NOBODY }
}

/** A file of a package that .ci/run installs for the tests. */
export const tool = (name) => path.join(import.meta.dirname, '..', '..', '..', '.tools', 'node_modules', name)

export const runToEnd = (program, args, options) => promisify(execFile)(findProgram(program), args, options)

/** Resolves once `look` is true. It has no limit of its own: the test's ends it. */
export async function until(look) {
  while (!(await look())) await sleep(25)
}

export const isListening = (port) =>
  new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1', () => resolve(true) ?? socket.destroy())
    socket.on('error', () => resolve(false))
  })

/** Starts a server in the foreground. `stop` ends it with `stopSignal`, and resolves when it has gone. */
export function startProcess(program, args, { stopSignal = 'SIGTERM', ...options } = {}) {
  const child = spawn(findProgram(program), args, { stdio: ['ignore', 'pipe', 'pipe'], ...options })
  let log = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text))
  const ended = new Promise((resolve) => child.on('exit', resolve))
  const whileRunning = (look) =>
    until(() => {
      if (child.exitCode !== null || child.signalCode) throw new Error(`${program} has ended:\n${log}`)
      return look()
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
