// What the gates of suites/gates.js ask, all on loopback: PostgreSQL, Redis, and a web server that also plays GitHub.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { freePort, listen } from '../__tests__/support/listen.js'
import { CLI, start } from './measure.js'

const POSTGRES = '/usr/lib/postgresql'
const NOBODY = 65_534
export const COMMIT = 'a'.repeat(40)

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** The first name in the path, or the repository's, is how many fields, files or checks the answer has. */
function answerTo({ pathname, searchParams }) {
  const count = Number(/\d+/.exec(pathname)[0])
  const page = Number(searchParams.get('page') ?? 1)
  const at = '2026-01-01T00:00:00Z'
  const done = { status: 'completed', conclusion: 'success', html_url: 'https://github.test/' }
  if (pathname.endsWith('/files')) {
    const files = many(count, (n) => ({ filename: `src/${n}.js`, status: 'modified' }))
    return { body: files.slice((page - 1) * 100, page * 100), next: page * 100 < count && page + 1 }
  }
  if (pathname.endsWith('/pulls/1')) return { body: { head: { sha: COMMIT }, changed_files: count } }
  if (pathname.endsWith('/check-runs')) {
    const check = (id) => ({
      ...done,
      id,
      name: `test ${id}`,
      started_at: at,
      completed_at: at,
      check_suite: { id: 1 },
    })
    return { body: { total_count: count, check_runs: many(count, check) } }
  }
  if (pathname.endsWith('/runs')) {
    const ids = { id: 1, workflow_id: 1, check_suite_id: 1, run_number: 1, head_sha: COMMIT }
    const run = { ...done, ...ids, name: 'CI', path: 'ci.yml', event: 'push', created_at: at, updated_at: at }
    return { body: { total_count: 1, workflow_runs: [run] } }
  }
  if (pathname.endsWith('/status')) return { body: { total_count: 0, statuses: [] } }
  return { body: { status: 'UP', parts: many(count, (n) => ({ name: `part ${n}`, status: 'UP' })) } }
}

function respond(request, response) {
  const url = new URL(request.url, `http://${request.headers.host}`)
  const { body, next } = answerTo(url)
  url.searchParams.set('page', next)
  response.writeHead(200, {
    'content-type': 'application/json',
    ...(next && { link: `<${url}>; rel="next"` }),
  })
  response.end(JSON.stringify(body))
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
