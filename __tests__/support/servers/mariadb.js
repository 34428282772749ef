import os from 'node:os'
import { freePort } from '../listen.js'
import { scratch } from '../scratch.js'
import { makeCertificates } from './certificates.js'
import { runToEnd, startProcess } from './process.js'

export const MARIADB_PROGRAMS = ['mariadbd', 'mariadb-install-db', 'mariadb', 'openssl']

export async function prepareMariadb() {
  const [folder, port] = [scratch(), await freePort()]
  await makeCertificates(folder)
  const socket = `${folder}/mysql.sock`
  const common = [
    '--no-defaults',
    `--datadir=${folder}/data`,
    `--tmpdir=${folder}`,
    `--user=${os.userInfo().username}`,
    '--skip-name-resolve',
    '--innodb-log-file-size=4M',
    '--innodb-use-native-aio=0',
  ]
  await runToEnd('mariadb-install-db', [
    ...common,
    '--skip-test-db',
    '--auth-root-authentication-method=normal',
  ])
  const tls = [`--ssl-cert=${folder}/server.pem`, `--ssl-key=${folder}/server.key`]
  return {
    folder,
    port,
    socket,
    start: ({ withTls }) =>
      startProcess('mariadbd', [
        ...common,
        `--port=${port}`,
        '--bind-address=127.0.0.1',
        `--socket=${socket}`,
        ...(withTls ? tls : []),
      ]),
    sql: async (text) =>
      (await runToEnd('mariadb', ['--no-defaults', '-S', socket, '-uroot', '-Ne', text])).stdout,
  }
}

/**
 * Runs a trivial query with the mariadb client. That client takes no URL, so the address is converted to
 * flags.
 */
export function mariadbClient(address) {
  const { username, password, hostname, port, pathname } = new URL(address)
  const login = [`--user=${username || 'root'}`, `--password=${password}`]
  const server = ['--protocol=tcp', `--host=${hostname}`, `--port=${port}`, `--database=${pathname.slice(1)}`]
  return runToEnd('mariadb', ['--no-defaults', ...login, ...server, '-e', 'select 1'])
}
