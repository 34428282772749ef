import { spawn } from 'node:child_process'
import path from 'node:path'

export const ROOT = path.join(import.meta.dirname, '..')
export const CLI = path.join(ROOT, 'dist/cli.js')
export const ACTION = path.join(ROOT, 'dist/index.js')

/** Extra certificates are parsed at every start of Node, which would hide the differences. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined }

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]

/** Starts a whole process. `done` resolves to the time at which it ended, and rejects unless it succeeded. */
export function start([program, ...args], { env, cwd } = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...ENVIRONMENT, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let log = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text))
  const done = new Promise((resolve, reject) => {
    child.on('error', reject)
    child.on('exit', (status) => {
      if (status === 0) resolve(performance.now())
      else reject(new Error(`${program} ${args.join(' ')} ended with ${status}:\n${log}`))
    })
  })
  return { child, done, output: () => log }
}

/** The median milliseconds of each `{ name: [command, options] }`. They take turns, after one round to warm up. */
export async function timeInTurn(commands, rounds) {
  const times = Object.fromEntries(Object.keys(commands).map((name) => [name, []]))
  for (let round = 0; round <= rounds; round++) {
    for (const [name, [command, options]] of Object.entries(commands)) {
      const began = performance.now()
      const ended = await start(command, options).done
      if (round > 0) times[name].push(ended - began)
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]))
}
