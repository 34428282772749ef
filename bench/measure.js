import { spawn } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

export const ROOT = path.join(import.meta.dirname, '..')
export const DIST = path.join(ROOT, 'dist')
export const CLI = path.join(DIST, 'cli.js')
export const EMPTY_NODE = [[process.execPath, '-e', '0']]

/** Node parses extra certificates at every start, and the other variables would change what a command does. */
const FOREIGN = /^(NODE_EXTRA_CA_CERTS$|NODE_OPTIONS$|GITHUB_|INPUT_|GH_TOKEN$|(https?|all)_proxy$)/i
const ENVIRONMENT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !FOREIGN.test(name)))

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2
}

export const formatMs = (ms) => `${ms.toFixed(0)} ms`
export const formatRatio = (ratio) => `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`
export const formatChange = (change, unit) =>
  `${Math.round(change) < 0 ? '' : '+'}${Math.round(change)}${unit}`

/** A command for `start`: a script, as a workflow's `run` step runs it. */
export const shell = (script, options) => [
  ['bash', '--noprofile', '--norc', '-eo', 'pipefail', '-c', script],
  options,
]

/** A command for `start`: the action of the build in `dist`. */
export function action(dist, condition, cwd, env) {
  const GITHUB_OUTPUT = path.join(cwd, 'output')
  fs.writeFileSync(GITHUB_OUTPUT, '')
  return [
    [process.execPath, path.join(dist, 'index.js')],
    { cwd, env: { ...env, INPUT_CONDITION: condition, GITHUB_OUTPUT } },
  ]
}

/** A command for `start`: Ant, with a build that fails unless the condition holds. */
export function ant(xml, cwd) {
  fs.writeFileSync(
    path.join(cwd, 'build.xml'),
    `<project><fail><condition><not>${xml}</not></condition></fail></project>`,
  )
  return [['ant', '-q'], { cwd }]
}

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

/**
 * The milliseconds of each run of each `{ name: [command, options] }`. The commands take turns, after one round
 * to warm up, and every other round is in reverse order.
 */
export async function sampleInTurn(commands, rounds) {
  const entries = Object.entries(commands)
  const samples = Object.fromEntries(entries.map(([name]) => [name, []]))
  for (let round = 0; round <= rounds; round++) {
    for (const [name, [command, options]] of round % 2 ? entries.toReversed() : entries) {
      const began = performance.now()
      const ended = await start(command, options).done
      if (round > 0) samples[name].push(ended - began)
    }
  }
  return samples
}

/** As `sampleInTurn`, but gives each command's median. */
export async function timeInTurn(commands, rounds) {
  const samples = await sampleInTurn(commands, rounds)
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]))
}

/** The median seconds and peak megabytes of each command, from GNU time. The commands take turns. */
export async function timeWithMemory(commands, cwd, rounds) {
  const samples = commands.map(() => ({ seconds: [], megabytes: [] }))
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) {
      await start(['/usr/bin/time', '-f', '%e %M', '-o', 'time', ...command], { cwd }).done
      const [seconds, kibibytes] = fs.readFileSync(path.join(cwd, 'time'), 'utf8').split(' ').map(Number)
      samples[index].seconds.push(seconds)
      samples[index].megabytes.push((kibibytes * 1024) / 1e6)
    }
  }
  return samples.map(({ seconds, megabytes }) => ({ seconds: median(seconds), megabytes: median(megabytes) }))
}

export const formatUse = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`
