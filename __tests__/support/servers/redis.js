import { freePort } from '../listen.js'
import { scratch } from '../scratch.js'
import { runToEnd, startProcess } from './process.js'

export const REDIS_PROGRAMS = ['redis-server', 'redis-cli', 'openssl']

export async function prepareRedis() {
  const [folder, port] = [scratch(), await freePort()]
  return {
    folder,
    port,
    start(settings = {}) {
      const flags = Object.entries({ port, bind: '127.0.0.1', save: '', ...settings })
      return startProcess(
        'redis-server',
        flags.flatMap(([name, value]) => [`--${name}`, String(value)]),
        { cwd: folder, stopSignal: 'SIGKILL' },
      )
    },
    call: (...words) => runToEnd('redis-cli', ['-p', String(port), ...words]),
  }
}
