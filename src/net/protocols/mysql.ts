import type net from 'node:net'
import mysql from 'mysql2'
import { verdict } from '../../engine/model/explanation.js'
import { codeOf, GateError } from '../../support/errors.js'
import { resolveFile } from '../../support/paths.js'
import { isLoopback } from '../hosts.js'
import { type ProbeVerdict, stillRunning, Unreachable } from '../probe.js'
import { CLOSED } from '../transport/failure.js'
import { secure } from '../transport/tls.js'
import { badAddress, isOn, type Service, type ServiceCheck, serviceOf } from './service.js'
import {
  probeServers,
  demandsLogin,
  notReady,
  notThisServer,
  endpointsOf,
  readReply,
  refusesLogin,
} from './session.js'
import { judgeRow, queryFailed, acceptsLogin } from './sql.js'
import { offersNoTls, sqlTls } from './sql-tls.js'

const SCHEMES = ['mysql', 'mariadb', 'mysql2', 'trilogy', 'mysqlgis']
const HEADER_BYTES = 4
const [GREETING, ERROR] = [10, 0xff]
const OFFERS_TLS = 0x800
/** The access-denied errors, which the right password might fix. */
const WRONG_LOGIN = [1045, 1698]
/**
 * The permanent refusals: no access to the database, a blocked or disallowed host, an expired password, TLS
 * required, a locked account.
 */
const PERMANENT_REFUSALS = [1044, 1129, 1130, 1820, 1862, 3118, 3159, 4151]
const PARSE_ERROR = 1064
const FIRST_BACK_OFF_MS = 250

/**
 * The internals through which the driver's connection starts TLS. They are not public API, so the driver's
 * version is pinned.
 */
interface Upgradable {
  stream: net.Socket
  packetParser?: { execute?(data: Buffer): void }
  startTLS?: (done: () => void) => void
}

type StartTls = () => Promise<net.Socket>

const brokenHandshakes = (): Map<string, number> => new Map()

const isServerError = (error: unknown): error is Error & { errno: number } =>
  error instanceof Error && 'sqlMessage' in error

/**
 * Peeks at the greeting and puts it back for the driver, which can require or disable TLS but has no
 * "preferred" mode.
 */
async function greetingOffersTls(socket: net.Socket): Promise<boolean> {
  const isFirstPacket = (bytes: Buffer): boolean =>
    bytes[3] === 0 && (bytes[4] === GREETING || bytes[4] === ERROR)
  const bytes = await readReply(
    socket,
    (got) =>
      got.length > HEADER_BYTES && (!isFirstPacket(got) || got.length >= HEADER_BYTES + got.readUIntLE(0, 3)),
  )
  if (!isFirstPacket(bytes)) throw notThisServer('MySQL')
  if (bytes[4] === ERROR) {
    const { message } = notReady(bytes.toString('utf8', 7).replace(/^#\w{5}/, ''))
    const isRefusal = PERMANENT_REFUSALS.includes(bytes.readUInt16LE(5))
    throw new Unreachable(message, { doubt: isRefusal ? stillRunning('refuses this host') : undefined })
  }
  // The flags follow the version's NUL, a connection ID, eight bytes of salt and a filler.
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
    // startTLS is replaced because the driver validates an IP address's certificate against the wrong name,
    // and hides why a handshake failed.
    const inner = connection as unknown as Upgradable
    if (!inner.startTLS || !inner.packetParser?.execute || inner.stream !== socket)
      throw new GateError('antgate was built with a version of mysql2 that starts TLS in another way')
    inner.startTLS = (done) => {
      socket.removeAllListeners('data')
      startTls?.().then((secured) => {
        inner.stream = secured
          .on('data', (data: Buffer) => inner.packetParser?.execute?.(data))
          .on('error', reject)
        done()
      }, reject)
    }
    // A failed TLS handshake also closes the connection. This rejection is deferred so that the more helpful
    // TLS error wins.
    connection.on('error', (error) => setImmediate(reject, error)).on('connect', () => resolve(connection))
    socket.resume()
  })
}

function judgeRefusal(error: unknown, service: Service): ProbeVerdict {
  const code = codeOf(error) ?? ''
  if (code === 'PROTOCOL_CONNECTION_LOST') throw new Unreachable(CLOSED)
  if (code === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED')
    throw badAddress(
      `${service.shown} wants the password under its public key, which cannot be trusted without TLS; use TLS, or add ?allowPublicKeyRetrieval=true`,
    )
  const isUnknownMethod = /^AUTH_SWITCH_PLUGIN_ERROR$|CLEAR_PASSWORD/.test(code)
  const isWrong = isServerError(error) && WRONG_LOGIN.includes(error.errno)
  if ((isWrong || isUnknownMethod) && !service.password) return demandsLogin(service)
  if (isUnknownMethod) throw new GateError(`${service.shown} asks for a way to log in that is not supported`)
  if (!isServerError(error)) throw error
  if (isWrong || PERMANENT_REFUSALS.includes(error.errno)) return refusesLogin(error.message)
  return verdict(false, notReady(error.message).message)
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

/** Without TLS, a man in the middle could send their own public key and read the password. */
const mayAskForKey = ({ remoteAddress }: net.Socket, { password, parameter }: Service): boolean =>
  !password ||
  remoteAddress === undefined ||
  isLoopback(remoteAddress) ||
  isOn(parameter('allowpublickeyretrieval', 'getserverpublickey'))

async function checkServer(socket: net.Socket, service: Service, startTls?: StartTls): Promise<ProbeVerdict> {
  const { user = 'root', password, database, query } = service
  const allowPublicKeyRetrieval = mayAskForKey(socket, service)
  let connection: mysql.Connection | undefined
  try {
    connection = await logIn(socket, { user, password, database, allowPublicKeyRetrieval }, startTls)
    // A query always runs, because a proxy accepts logins while its server is down, and a server accepts an
    // expired password.
    const row = await firstRow(connection, query ?? 'select 1')
    return query === undefined ? acceptsLogin(startTls !== undefined) : judgeRow(row)
  } catch (error) {
    if (connection && query !== undefined && isServerError(error))
      return queryFailed(error.message, error.errno === PARSE_ERROR)
    return judgeRefusal(error, service)
  } finally {
    connection?.end()
  }
}

/**
 * MySQL blocks a host after 100 aborted handshakes, so every attempt completes its login, even without a
 * password. If a TLS failure prevents that, the pause doubles each time, so that no wait gets near 100.
 */
export const checkMysql: ServiceCheck = async (input, context) => {
  const service = serviceOf(input, SCHEMES, context)
  const path = service.parameter('socket', 'socketpath', 'unixsocket')
  const endpoints = path
    ? [{ path: resolveFile(context.project, path), name: service.servers[0]?.host ?? '' }]
    : endpointsOf(service.servers, 3306)
  const tls = await sqlTls(service, context)
  const backOff = (error: unknown): never => {
    const counts = context.project.run.store.get(brokenHandshakes)
    const count = counts.get(service.shown) ?? 0
    counts.set(service.shown, count + 1)
    context.pace({ shortestMs: 0, longestMs: 0, demandedMs: FIRST_BACK_OFF_MS * 2 ** count })
    throw error
  }
  return probeServers(service.shown, endpoints, context, async (socket, { endpoint, signal }) => {
    const isOffered = await greetingOffersTls(socket)
    if (tls?.isRequired && !isOffered) backOff(offersNoTls())
    if (!tls || !isOffered) return checkServer(socket, service)
    return checkServer(socket, service, () =>
      secure(socket, endpoint.name, tls.settings, signal).catch(backOff),
    )
  })
}
