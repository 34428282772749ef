import { freePort } from '../listen.js'
import { scratch } from '../scratch.js'
import { runToEnd, startProcess } from './process.js'

export const REDIS_PROGRAMS = ['redis-server', 'redis-cli', 'openssl']

export async function prepareRedis() {
  const [folder, port] = [scratch(), await freePort()]
  return {
    folder,
    port,
    start(settings = {}, first = []) {
      const flags = Object.entries({
        port,
        bind: '127.0.0.1',
        ...(first.length ? {} : { save: '' }),
        ...settings,
      })
      return startProcess(
        'redis-server',
        [...first, ...flags.flatMap(([name, value]) => [`--${name}`, ...[value].flat().map(String)])],
        { cwd: folder, stopSignal: 'SIGKILL' },
      )
    },
    call: (...words) => runToEnd('redis-cli', ['-p', String(port), ...words]),
  }
}

/** Runs a trivial command with redis-cli. */
export async function redisCli(address) {
  const { stdout } = await runToEnd('redis-cli', ['-u', address, 'exists', 'none'])
  if (stdout.trim() !== '0') throw new Error(stdout)
}
