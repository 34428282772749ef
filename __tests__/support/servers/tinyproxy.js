import { freePort } from '../listen.js'
import { scratch } from '../scratch.js'
import { startProcess } from './process.js'

/** The proxy forwards every request to `upstreamPort`, so it never makes a DNS lookup. */
export async function prepareTinyproxy({ upstreamPort, login }) {
  const port = await freePort()
  const lines = [`Port ${port}`, 'Listen 127.0.0.1', `Upstream http 127.0.0.1:${upstreamPort}`]
  const cwd = scratch({
    'proxy.conf': [...lines, ...(login ? [`BasicAuth ${login.join(' ')}`] : []), ''].join('\n'),
  })
  return {
    port,
    start: () => startProcess('tinyproxy', ['-d', '-c', 'proxy.conf'], { cwd, stopSignal: 'SIGKILL' }),
  }
}
