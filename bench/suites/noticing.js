import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort, listen } from '../../__tests__/support/listen.js'
import { DIST, formatMs, formatRatio, median, ROOT, shell, start } from '../measure.js'
import { OPTIONS, runsOr } from '../options.js'

export const title = 'Noticing a service'

/**
 * The delay depends on where in a waiter's polling period the port opens. So each waiter prints "waiting" as it
 * starts to poll, and its runs open the port `readyMs` after that, plus evenly spaced fractions of `periodMs`.
 * That steadies the median far more than random moments would.
 */
function waitersIn(folder) {
  const antgate = (dist) => {
    const wait = (condition) => [process.execPath, path.join(dist, 'cli.js'), '--wait', '60s', condition]
    return {
      runs: 21,
      readyMs: 1000,
      periodMs: 1000,
      TCP: (port) => wait(`socket('127.0.0.1', ${port})`),
      HTTP: (port) => wait(`http('http://127.0.0.1:${port}/')`),
    }
  }
  const waitOn = (resource) => [
    process.execPath,
    path.join(ROOT, 'node_modules/.bin/wait-on'),
    '--log',
    resource,
  ]
  const loop = (test) => shell(`echo waiting; until ${test}; do sleep 0.1; done`)[0]
  const ant = (condition) => {
    const file = path.join(folder, 'build.xml')
    fs.writeFileSync(file, `<project><echo>waiting</echo><waitfor>${condition}</waitfor></project>`)
    return ['ant', '-q', '-f', file]
  }
  if (OPTIONS.against) return { antgate: antgate(DIST), 'The other build': antgate(OPTIONS.against) }
  return {
    antgate: antgate(DIST),
    // By now antgate has slowed its polling to save CPU.
    'antgate, 15 s into its wait': { ...antgate(DIST), runs: 7, readyMs: 15_000, HTTP: undefined },
    'bash or curl, with `sleep 0.1`': {
      runs: 11,
      readyMs: 200,
      periodMs: 110,
      TCP: (port) => loop(`(: </dev/tcp/127.0.0.1/${port})`),
      HTTP: (port) => loop(`curl -fs http://127.0.0.1:${port}/`),
    },
    'wait-on': {
      runs: 21,
      readyMs: 250,
      periodMs: 250,
      TCP: (port) => waitOn(`tcp:127.0.0.1:${port}`),
      HTTP: (port) => waitOn(`http://127.0.0.1:${port}/`),
    },
    Ant: {
      runs: 9,
      readyMs: 500,
      periodMs: 500,
      TCP: (port) => ant(`<socket server="127.0.0.1" port="${port}"/>`),
      HTTP: (port) => ant(`<http url="http://127.0.0.1:${port}/"/>`),
    },
    'wait-for-it': {
      runs: 9,
      readyMs: 200,
      periodMs: 1000,
      TCP: (port) => ['wait-for-it', `127.0.0.1:${port}`],
    },
  }
}

async function measureDelay(commandFor, openAfterMs) {
  const port = await freePort()
  const { child, done, output } = start(commandFor(port))
  const isPolling = new Promise((resolve) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', () => output().includes('waiting') && resolve())
  })
  if (await Promise.race([done, isPolling.then(() => sleep(openAfterMs))]))
    throw new Error('a waiter ended before its port opened')
  const server = await listen(
    http.createServer((_, response) => response.end('ok')),
    { port },
  )
  const opened = performance.now()
  const ended = await done.finally(server.close)
  return ended - opened
}

export async function run(folder) {
  const waiters = Object.entries(waitersIn(folder)).map(([name, waiter]) => ({
    ...waiter,
    name,
    runs: runsOr(waiter.runs),
    delays: { TCP: [], HTTP: [] },
  }))
  for (let round = 0; waiters.some(({ runs }) => round < runs); round++)
    for (const { runs, readyMs, periodMs, delays, ...commands } of waiters)
      for (const protocol of ['TCP', 'HTTP'].filter((each) => round < runs && commands[each]))
        delays[protocol].push(
          await measureDelay(commands[protocol], readyMs + ((round + 0.5) / runs) * periodMs),
        )

  const cellsOf = (delays, own) =>
    delays.length === 0
      ? []
      : [
          formatMs(median(delays)),
          `${Math.min(...delays).toFixed(0)} to ${Math.max(...delays).toFixed(0)}`,
          formatRatio(median(delays) / median(own)),
        ]
  const [own] = waiters
  return [
    "From a loopback port opening to the waiter's exit. Unless the row says otherwise, the port opens 1 to 2 s into antgate's wait, and at evenly spaced moments of each rival's polling period.",
    [
      ['Waiter', 'Runs', 'TCP', 'Range', 'Relative to antgate', 'HTTP', 'Range', 'Relative to antgate'],
      ...waiters.map(({ name, runs, delays }) => [
        name,
        runs,
        ...cellsOf(delays.TCP, own.delays.TCP),
        ...cellsOf(delays.HTTP, own.delays.HTTP),
      ]),
    ],
  ]
}
