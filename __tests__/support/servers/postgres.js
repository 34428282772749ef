import fs from 'node:fs'
import path from 'node:path'
import { freePort } from '../listen.js'
import { scratch, writeFiles } from '../scratch.js'
import { makeCertificates } from './certificates.js'
import { runToEnd, startProcess, unprivileged } from './process.js'

const VERSIONS = '/usr/lib/postgresql'
const newest = fs.existsSync(VERSIONS) && fs.readdirSync(VERSIONS).sort((a, b) => b - a)[0]
const program = (name) => (newest ? path.join(VERSIONS, newest, 'bin', name) : name)

export const POSTGRES_PROGRAMS = [program('postgres'), 'openssl']

/** The user postgres is trusted on the Unix socket, and `trusted` everywhere; `secure` must use TLS, and `plain` must not. */
const ACCESS = `local all all trust
host all banned 127.0.0.1/32 reject
hostssl all plain 127.0.0.1/32 reject
host all trusted,plain,ghost,locked 127.0.0.1/32 trust
hostnossl all secure 127.0.0.1/32 reject
host all all 127.0.0.1/32 scram-sha-256
`

export async function preparePostgres() {
  const [folder, port] = [scratch(), await freePort()]
  await makeCertificates(folder)
  const options = unprivileged(folder)
  await runToEnd(
    program('initdb'),
    ['-D', 'data', '-U', 'postgres', '--no-sync', '--no-locale', '-E', 'UTF8'],
    options,
  )
  writeFiles(folder, { 'data/pg_hba.conf': ACCESS })
  const settings = {
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: folder,
    fsync: 'off',
    hot_standby: 'off',
    ssl: 'on',
    ssl_cert_file: '../server.pem',
    ssl_key_file: '../server.key',
  }
  return {
    folder,
    port,
    /** The server listens, but stays in recovery and rejects every client until `finishStartUp` is called. */
    start() {
      writeFiles(folder, { 'data/standby.signal': '' })
      const flags = Object.entries(settings).flatMap((pair) => ['-c', pair.join('=')])
      return startProcess(program('postgres'), ['-D', 'data', ...flags], {
        ...unprivileged(folder),
        stopSignal: 'SIGINT',
      })
    },
    finishStartUp: () => runToEnd(program('pg_ctl'), ['-D', 'data', 'promote'], options),
    sql: (text) =>
      runToEnd(
        program('psql'),
        ['-X', '-h', folder, '-p', String(port), '-U', 'postgres', '-c', text],
        options,
      ),
  }
}

/** Runs a trivial query with psql, which gets no settings except the address. */
export const psql = (address, cwd) =>
  runToEnd(program('psql'), ['-X', '-w', '-c', 'select 1', address], { cwd, env: { HOME: cwd } })

/**
 * Starts a PgBouncer that accepts the user `trusted`, and pools the database postgres of the server at
 * `serverPort`.
 */
export async function startPgbouncer(serverPort) {
  const port = await freePort()
  const folder = scratch({
    'users.txt': '"trusted" ""\n',
    'pgbouncer.ini': `[databases]
postgres = host=127.0.0.1 port=${serverPort}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = trust
auth_file = users.txt
stats_users = trusted
query_wait_timeout = 3
`,
  })
  const server = startProcess('pgbouncer', ['pgbouncer.ini'], {
    ...unprivileged(folder),
    stopSignal: 'SIGKILL',
  })
  await server.listening(port)
  return { ...server, port }
}
