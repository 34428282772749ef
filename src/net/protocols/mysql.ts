import type net from 'node:net'
import mysql from 'mysql2'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { codeOf, GateError } from '../../support/errors.js'
import { resolveFile } from '../../support/paths.js'
import { quote } from '../../support/wording.js'
import { Unreachable } from '../probe.js'
import { CLOSED } from '../transport/failure.js'
import { secure } from '../transport/tls.js'
import type { Service, ServiceCheck } from './service.js'
import { converse, demandsLogin, endpointOf, notThisServer, readReply } from './session.js'
import { judgeRow, offersNoTls, queryFailed, serving, sqlTls } from './sql.js'

const HEADER_BYTES = 4
const [GREETING, ERROR] = [10, 0xff]
const OFFERS_TLS = 0x800
const ACCESS_DENIED = [1044, 1045, 1698]
const PARSE_ERROR = 1064
const FIRST_BACK_OFF_MS = 250

/** The parts of the driver's connection through which it starts TLS. */
interface Upgradable {
  stream: net.Socket
  packetParser: { execute(data: Buffer): void }
  startTLS(done: () => void): void
}

type StartTls = () => Promise<net.Socket>

const brokenHandshakes = (): Map<string, number> => new Map()

const isServerError = (error: unknown): error is Error & { errno: number } =>
  error instanceof Error && 'sqlMessage' in error

/** Looks at the greeting and leaves it for the driver, which can only insist on TLS or do without. */
async function greetingOffersTls(socket: net.Socket): Promise<boolean> {
  const isFirstPacket = (bytes: Buffer): boolean =>
    bytes[3] === 0 && (bytes[4] === GREETING || bytes[4] === ERROR)
  const bytes = await readReply(
    socket,
    (got) =>
      got.length > HEADER_BYTES && (!isFirstPacket(got) || got.length >= HEADER_BYTES + got.readUIntLE(0, 3)),
  )
  if (!isFirstPacket(bytes)) throw notThisServer('MySQL')
  if (bytes[4] === ERROR)
    throw new Unreachable(`is not ready: ${quote(bytes.toString('utf8', 7).replace(/^#\w{5}/, ''))}`)
  // After the version come its NUL, a connection id, eight bytes of salt and a filler.
  const flagsAt = bytes.indexOf(0, HEADER_BYTES + 1) + 14
  if (flagsAt + 2 > bytes.length) throw notThisServer('MySQL')
  socket.unshift(bytes)
  return (bytes.readUInt16LE(flagsAt) & OFFERS_TLS) !== 0
}

function logIn(
  socket: net.Socket,
  options: mysql.ConnectionOptions,
  startTls?: StartTls,
): Promise<mysql.Connection> {
  return new Promise((resolve, reject) => {
    const connection = mysql.createConnection({
      ...options,
      stream: socket,
      ssl: startTls && {},
      connectTimeout: 0,
      flags: ['-LOCAL_FILES'],
      rowsAsArray: true,
      supportBigNumbers: true,
      dateStrings: true,
      disableEval: true,
    })
    // The driver's own TLS checks a certificate for an IP address against the wrong name, and hides why one failed.
    const inner = connection as unknown as Upgradable
    inner.startTLS = (done) => {
      socket.removeAllListeners('data')
      startTls?.().then((secured) => {
        inner.stream = secured
          .on('data', (data: Buffer) => inner.packetParser.execute(data))
          .on('error', reject)
        done()
      }, reject)
    }
    // A failed TLS handshake also closes the connection, and says more, so it must come first.
    connection.on('error', (error) => setImmediate(reject, error)).on('connect', () => resolve(connection))
    socket.resume()
  })
}

function judgeRefusal(error: unknown, service: Service): Finding {
  if (codeOf(error) === 'PROTOCOL_CONNECTION_LOST') throw new Unreachable(CLOSED)
  const isUnknownMethod = /^AUTH_SWITCH_PLUGIN_ERROR$|CLEAR_PASSWORD/.test(codeOf(error) ?? '')
  const isDenied = isServerError(error) && ACCESS_DENIED.includes(error.errno)
  if ((isDenied || isUnknownMethod) && service.password === undefined) return demandsLogin(service)
  if (isUnknownMethod) throw new GateError(`${service.shown} asks for a way to log in that is not supported`)
  if (!isServerError(error)) throw error
  return finding(false, `${isDenied ? 'did not accept the login' : 'is not ready'}: ${quote(error.message)}`)
}

function firstRow(connection: mysql.Connection, sql: string): Promise<unknown[] | undefined> {
  return new Promise((resolve, reject) => {
    let first: unknown[] | undefined
    connection.on('error', reject)
    connection
      .query(sql)
      .on('result', (row: unknown) => (first ??= Array.isArray(row) ? row : undefined))
      .on('error', reject)
      .on('end', () => resolve(first))
  })
}

async function ask(socket: net.Socket, service: Service, startTls?: StartTls): Promise<Finding> {
  const { user = 'root', password, database, query } = service
  let connection: mysql.Connection | undefined
  try {
    connection = await logIn(socket, { user, password, database }, startTls)
    return query === undefined ? serving(startTls !== undefined) : judgeRow(await firstRow(connection, query))
  } catch (error) {
    if (connection && isServerError(error)) return queryFailed(error.message, error.errno === PARSE_ERROR)
    return judgeRefusal(error, service)
  } finally {
    connection?.end()
  }
}

/**
 * MySQL blocks a host after 100 handshakes that break off. So every attempt goes through with its login, even
 * without a password; and where TLS makes that impossible, the pause doubles, so that no wait gets near 100.
 */
export const checkMysql: ServiceCheck = async (service, context) => {
  const path = service.parameter('socket', 'socketPath', 'unix_socket')
  const endpoint = path ? { path: resolveFile(context.project, path) } : endpointOf(service, 3306)
  const tls = await sqlTls(service, context)
  const backOff = (error: unknown): never => {
    const counts = context.project.run.store.get(brokenHandshakes)
    const count = counts.get(service.shown) ?? 0
    counts.set(service.shown, count + 1)
    context.pace({ shortestMs: 0, longestMs: 0, demandedMs: FIRST_BACK_OFF_MS * 2 ** count })
    throw error
  }
  return converse(service, endpoint, context, async (socket, signal) => {
    const isOffered = await greetingOffersTls(socket)
    if (tls?.isRequired && !isOffered) backOff(offersNoTls())
    if (!tls || !isOffered) return ask(socket, service)
    return ask(socket, service, () => secure(socket, service.host, tls.settings, signal).catch(backOff))
  })
}
