import fs from 'node:fs'
import path from 'node:path'
import { countRequests, GATES, WAITS } from '../../__tests__/support/github/round-trips.js'
import { formatMs, median, ROOT } from '../measure.js'
import { OPTIONS, runsOr } from '../options.js'

export const title = 'Requests to GitHub'

const LATENCY_MS = 100
const HOURLY_LIMIT = 1000

async function timeGate(gate, root, runs) {
  // The first run warms the stand-in up.
  const { requests } = await countRequests(gate, { root })
  const times = []
  while (times.length < runs) times.push((await countRequests(gate, { root, latencyMs: LATENCY_MS })).ms)
  return [requests, formatMs(median(times))]
}

async function countWait(gate, root) {
  const { requests, charged } = await countRequests(gate, { root, fromMinute: 0 })
  return [requests, charged, `${((100 * charged) / HOURLY_LIMIT).toFixed(0)}%`]
}

export async function run(folder) {
  const runs = runsOr(5)
  if (OPTIONS.against) fs.symlinkSync(OPTIONS.against, path.join(folder, 'dist'))
  const builds = { '': ROOT, ...(OPTIONS.against && { ', the other build': folder }) }
  async function rowsOf(gates, measure) {
    const rows = []
    for (const [name, gate] of Object.entries(gates))
      for (const [suffix, root] of Object.entries(builds))
        rows.push([name + suffix, ...(await measure(gate, root, runs))])
    return rows
  }
  return [
    `The whole action, without a checkout, over ${runs} runs. The stand-in delays each reply by ${LATENCY_MS} ms.`,
    [['Gate', 'Requests', 'Time'], ...(await rowsOf(GATES, timeGate))],
    'A 30-minute wait on a simulated clock, in which one of 40 jobs starts or ends every 20 s. A 304 is free.',
    [['Gate', 'Requests', 'Not 304', "Of the token's 1,000 an hour"], ...(await rowsOf(WAITS, countWait))],
  ]
}
