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

/** The user postgres is trusted on the Unix socket, and `trusted` everywhere; `secure` must use TLS. */
const ACCESS = `local all all trust
host all trusted 127.0.0.1/32 trust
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
    /** It listens, but stays in recovery and turns every client away until `finishStartUp`. */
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
