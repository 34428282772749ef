import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort, listen } from '../../__tests__/support/listen.js'
import { CLI, median, ROOT, start } from '../measure.js'

export const title = "From a port opening to the waiter's exit"

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 21)
/** Every waiter has started and is polling by then. */
const SETTLE_MS = 2000
/** A whole number of each other waiter's period, so that the moment favours none. */
const SPREAD_MS = 1000

function waiters(folder) {
  const antgate = (condition) => [process.execPath, CLI, '--wait', '60s', condition]
  const waitOn = (resource) => [process.execPath, path.join(ROOT, 'node_modules/.bin/wait-on'), resource]
  const ant = (condition) => {
    const file = path.join(folder, 'build.xml')
    fs.writeFileSync(file, `<project><waitfor>${condition}</waitfor></project>`)
    return ['ant', '-q', '-f', file]
  }
  return {
    TCP: {
      antgate: (port) => antgate(`socket('127.0.0.1', ${port})`),
      'wait-on': (port) => waitOn(`tcp:127.0.0.1:${port}`),
      'wait-for-it': (port) => ['wait-for-it', `127.0.0.1:${port}`],
      Ant: (port) => ant(`<socket server="127.0.0.1" port="${port}"/>`),
    },
    HTTP: {
      antgate: (port) => antgate(`http('http://127.0.0.1:${port}/')`),
      'wait-on': (port) => waitOn(`http://127.0.0.1:${port}/`),
      Ant: (port) => ant(`<http url="http://127.0.0.1:${port}/"/>`),
    },
  }
}

async function delayOf(commandFor, openAfterMs) {
  const port = await freePort()
  const { done } = start(commandFor(port), { env: { no_proxy: '*' } })
  if (await Promise.race([done, sleep(openAfterMs)])) throw new Error('a waiter ended before its port opened')
  const server = await listen(
    http.createServer((_, response) => response.end('ok')),
    { port },
  )
  const opened = performance.now()
  const ended = await done.finally(server.close)
  return ended - opened
}

export async function run(folder) {
  const rows = []
  for (const [protocol, commands] of Object.entries(waiters(folder))) {
    const delays = Object.fromEntries(Object.keys(commands).map((name) => [name, []]))
    for (let round = 0; round < ROUNDS; round++) {
      // One random moment in each slice of the spread, which steadies the median.
      const moment = () => SETTLE_MS + ((round + Math.random()) / ROUNDS) * SPREAD_MS
      for (const [name, commandFor] of Object.entries(commands))
        delays[name].push(await delayOf(commandFor, moment()))
    }
    for (const [name, values] of Object.entries(delays)) {
      const ratio = (median(values) / median(delays.antgate)).toFixed(1)
      const range = `${Math.min(...values).toFixed(0)} to ${Math.max(...values).toFixed(0)} ms in ${ROUNDS} runs`
      rows.push([`${protocol}, ${name}`, `${median(values).toFixed(0)} ms`, `${ratio}×; ${range}`])
    }
  }
  return rows
}
