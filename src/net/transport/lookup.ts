// A lookup in this process cannot be cancelled, and the process cannot exit until the lookup ends. With a silent
// DNS server, that is up to 40 s after the deadline. So getent, which can be killed, is tried first if it exists.
import { spawn } from 'node:child_process'
import { lookup } from 'node:dns/promises'
import fs from 'node:fs'
import type net from 'node:net'
import { now } from '../../support/timers.js'
import { isLoopback } from '../hosts.js'

const GETENT = '/usr/bin/getent'
/** The shortest timeout that a resolver can have. A lookup that took this long may have timed out. */
const SHORTEST_TIMEOUT_MS = 1000

function runGetent(host: string): Promise<string[]> {
  return new Promise((resolve) => {
    const child = spawn(GETENT, ['ahosts', host], { stdio: ['ignore', 'pipe', 'ignore'] })
    const end = (): boolean => child.kill()
    let printed = ''
    process.once('exit', end)
    child.on('error', () => undefined).unref()
    const output = child.stdout as net.Socket | null
    output?.unref().on('data', (chunk: Buffer) => (printed += chunk.toString()))
    child.on('close', () => {
      process.off('exit', end)
      resolve([...new Set(printed.match(/^\S+/gm))])
    })
  })
}

/** What the system's resolver gives for a name, IPv4 first. It rejects if the name does not resolve. */
export async function systemAddresses(host: string): Promise<string[]> {
  const began = now()
  const found = /^\w[\w.-]*$/.test(host) && fs.existsSync(GETENT) ? await runGetent(host) : []
  // getent omits an address family for which the machine has only loopback, so an empty or loopback result may be
  // incomplete.
  const isFinal = now() - began >= SHORTEST_TIMEOUT_MS || (found.length > 0 && !found.some(isLoopback))
  const addresses = isFinal ? found : (await lookup(host, { all: true })).map(({ address }) => address)
  if (addresses.length === 0) throw new Error(`${host} does not resolve`)
  return addresses.sort((a, b) => Number(a.includes(':')) - Number(b.includes(':')))
}
