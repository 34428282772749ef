import type net from 'node:net'
import pg from 'pg'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { portOf } from '../address.js'
import { Unreachable } from '../probe.js'
import type { Endpoint } from '../transport/connect.js'
import { CLOSED } from '../transport/failure.js'
import { secure } from '../transport/tls.js'
import type { Service, ServiceCheck } from './service.js'
import { converse, demandsLogin, notThisServer, readReply } from './session.js'
import { judgeRow, offersNoTls, queryFailed, serving, type SqlTls, sqlTls } from './sql.js'

const SSL_REQUEST = Buffer.from([0, 0, 0, 8, 0x04, 0xd2, 0x16, 0x2f])
const INVALID_AUTHORIZATION = '28'
const UNKNOWN_DATABASE = '3D000'
const SYNTAX_ERROR = '42601'

class PasswordWanted extends Error {}

/** A host that starts with a slash is the folder of a Unix socket. */
function endpointOf(service: Service): Endpoint {
  const host = service.parameter('host') ?? service.host
  const port = Number(service.parameter('port') ?? portOf(service.url, 5432))
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    throw new GateError('the port is not between 1 and 65535', { attribute: 'url' })
  return host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}` } : { host, port }
}

async function negotiateTls(
  socket: net.Socket,
  host: string,
  tls: SqlTls,
  signal: AbortSignal,
): Promise<net.Socket> {
  socket.write(SSL_REQUEST)
  const answer = (await readReply(socket, () => true)).toString('latin1')
  if (answer === 'S') return secure(socket, host, tls.settings, signal)
  if (answer.startsWith('E')) throw new Unreachable('cannot take another connection')
  if (answer !== 'N') throw notThisServer('PostgreSQL')
  if (tls.isRequired) throw offersNoTls()
  return socket
}

function clientOn(socket: net.Socket, service: Service, database: string | undefined): pg.Client {
  // The driver wants to open the connection itself, and this one is open.
  const connect = (): void => void setImmediate(() => socket.resume().emit('connect'))
  const user = service.user ?? 'postgres'
  return new pg.Client({
    stream: () => Object.assign(socket, { connect }),
    ssl: false,
    user,
    database: database ?? user,
    password: () => service.password ?? Promise.reject(new PasswordWanted()),
    options: service.parameter('options'),
    application_name: 'antgate',
  }).on('error', () => undefined)
}

function judgeRefusal(error: unknown, service: Service, isNamed: boolean): Finding {
  if (error instanceof PasswordWanted) return demandsLogin(service)
  if (!(error instanceof pg.DatabaseError)) {
    const isCut = error instanceof Error && error.message.startsWith('Connection terminated')
    throw isCut ? new Unreachable(CLOSED) : error
  }
  if (error.code?.startsWith(INVALID_AUTHORIZATION)) {
    if (service.password === undefined) return demandsLogin(service)
    return finding(false, `did not accept the login: ${quote(error.message)}`)
  }
  // Where the URL names no database, the user's name was only a guess at one.
  if (error.code === UNKNOWN_DATABASE && !isNamed && service.query === undefined) return serving(false)
  return finding(false, `is not ready: ${quote(error.message)}`)
}

/** With a listener for rows, the driver keeps none of them. */
function firstRow(client: pg.Client, text: string): Promise<unknown[] | undefined> {
  return new Promise((resolve, reject) => {
    let first: unknown[] | undefined
    const config: pg.QueryArrayConfig = { text, rowMode: 'array' }
    client
      .query(new pg.Query<unknown[]>(config))
      .on('row', (row) => (first ??= row))
      .on('error', reject)
      .on('end', () => resolve(first))
  })
}

async function ask(socket: net.Socket, service: Service): Promise<Finding> {
  const database = service.database ?? service.parameter('dbname')
  const client = clientOn(socket, service, database)
  try {
    await client.connect()
  } catch (error) {
    return judgeRefusal(error, service, database !== undefined)
  }
  try {
    return service.query === undefined
      ? serving('encrypted' in socket)
      : judgeRow(await firstRow(client, service.query))
  } catch (error) {
    if (error instanceof pg.DatabaseError) return queryFailed(error.message, error.code === SYNTAX_ERROR)
    return judgeRefusal(error, service, true)
  } finally {
    void client.end()
  }
}

export const checkPostgres: ServiceCheck = async (service, context) => {
  const endpoint = endpointOf(service)
  const tls = await sqlTls(service, context)
  return converse(service, endpoint, context, async (socket, signal) =>
    ask(tls && 'host' in endpoint ? await negotiateTls(socket, endpoint.host, tls, signal) : socket, service),
  )
}
