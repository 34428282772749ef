// The servers for suites/gates.js, all on loopback: PostgreSQL, Redis and a web server.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { freePort, listen } from '../__tests__/support/listen.js'
import { CLI, start } from './measure.js'

const POSTGRES = '/usr/lib/postgresql'
const NOBODY = 65_534

/** A health report with as many parts as the path says. */
function respond(request, response) {
  const parts = Array.from({ length: Number(request.url.slice(1)) }, (_, n) => ({
    name: `part ${n}`,
    status: 'UP',
  }))
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify({ status: 'UP', parts }))
}

export async function startServices(folder) {
  const [postgres, redis] = [await freePort(), await freePort()]
  const bin = path.join(POSTGRES, fs.readdirSync(POSTGRES)[0], 'bin')
  const cwd = path.join(folder, 'postgres')
  fs.mkdirSync(cwd)
  // PostgreSQL refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {}
  if (user.uid) {
    fs.chmodSync(folder, 0o755)
    fs.chownSync(cwd, NOBODY, NOBODY)
  }
  const options = { cwd, stdio: 'ignore', ...user }
  execFileSync(`${bin}/initdb`, ['-D', 'data', '-U', 'postgres', '-A', 'trust', '--no-sync'], options)
  const servers = [
    spawn(`${bin}/postgres`, ['-D', 'data', '-p', postgres, '-h', '127.0.0.1', '-k', cwd], options),
    spawn('redis-server', ['--port', redis, '--bind', '127.0.0.1', '--save', ''], options),
  ]
  const web = await listen(http.createServer(respond))
  const addresses = {
    postgres: `postgres://postgres@localhost:${postgres}/postgres`,
    redis: `redis://localhost:${redis}`,
  }
  await start([
    process.execPath,
    CLI,
    '--wait=60s',
    `postgres('${addresses.postgres}') and redis('${addresses.redis}')`,
  ]).done
  return {
    ...addresses,
    web: web.url,
    stop: () =>
      Promise.all([web.close(), ...servers.map((server) => server.kill('SIGINT') && once(server, 'exit'))]),
  }
}
