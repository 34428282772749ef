// Reads /proc, so it runs on Linux only.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort, listen } from '../../__tests__/support/listen.js'
import { CLI, formatMs, median, start } from '../measure.js'
import { OPTIONS } from '../options.js'

const SECONDS = Math.max(OPTIONS.seconds ?? 60, 4)

export const title = `Waiting for ${SECONDS} s`

function sample(pid, ticksPerSecond) {
  const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8')
  const [user, system] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11, 13)
  return {
    cpuSeconds: (Number(user) + Number(system)) / ticksPerSecond,
    mebibytes: /VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024,
    handles: fs.readdirSync(`/proc/${pid}/fd`).length,
  }
}

async function measure(checks) {
  const ticksPerSecond = Number(execFileSync('getconf', ['CLK_TCK']))
  const source = checks.map((check, index) => `s${index}: ${check}`).join('\n')
  const began = performance.now()
  const { child, done } = start([process.execPath, CLI, '--wait', '1h', source])
  const ended = done.catch(() => undefined)
  const samples = []
  while (samples.length < SECONDS) {
    await sleep(1000)
    samples.push(sample(child.pid, ticksPerSecond))
  }
  const share = samples.at(-1).cpuSeconds / ((performance.now() - began) / 1000)
  child.kill()
  await ended
  const quarter = (index, key) =>
    median(samples.slice((index * SECONDS) / 4, ((index + 1) * SECONDS) / 4).map((each) => each[key]))
  const course = (key) => `${quarter(1, key).toFixed(0)} → ${quarter(3, key).toFixed(0)}`
  return [`${(100 * share).toFixed(1)}%`, `${course('mebibytes')} MiB`, course('handles')]
}

export async function run() {
  const closed = await Promise.all(Array.from({ length: 50 }, freePort))
  const attempts = []
  const starting = await listen(
    http.createServer((_, response) => {
      attempts.push(performance.now())
      response.writeHead(503).end()
    }),
  )
  const socket = (port) => `socket('localhost', ${port})`
  const get = (port) => `http('http://localhost:${port}/')`
  const cases = {
    'One closed port, `socket`': [socket(closed[0])],
    'One closed port, `http`': [get(closed[0])],
    'One server that answers 503': [get(starting.port)],
    'Fifty closed ports, `socket` and `http`': closed.map((port, index) => (index % 2 ? get : socket)(port)),
  }
  // The waits run together, since each takes a few percent of a core and only its own CPU time is counted.
  const rows = await Promise.all(
    Object.entries(cases).map(async ([name, checks]) => [name, ...(await measure(checks))]),
  ).finally(starting.close)
  const late = attempts.filter((time) => time > attempts.at(-1) - (SECONDS * 1000) / 4)
  return [
    'The share of a core includes start-up. Resident memory and open handles are the medians of the second quarter of the wait, then of the last.',
    [['Waiting for', 'Share of a core', 'Memory', 'Handles'], ...rows],
    `In the last quarter, the server that answers 503 gets a request every ${formatMs((late.at(-1) - late[0]) / (late.length - 1))}.`,
  ]
}
