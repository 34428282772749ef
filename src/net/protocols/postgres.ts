import pg from 'pg'
import { verdict } from '../../engine/model/explanation.js'
import { listChoices, quote } from '../../support/wording.js'
import { type ProbeVerdict, Unreachable } from '../probe.js'
import { CLOSED } from '../transport/failure.js'
import { logIn, PasswordRequired, type Session, wantsBinding } from './postgres-login.js'
import { badAddress, type Service, type ServiceCheck, serviceOf } from './service.js'
import {
  probeServers,
  demandsLogin,
  notReady,
  type ServerEndpoint,
  refusesLogin,
  rejectsClient,
} from './session.js'
import { judgeRow, queryFailed, acceptsLogin } from './sql.js'
import { sqlTls } from './sql-tls.js'

const SCHEMES = ['postgres', 'postgresql', 'postgis', 'pgsql', 'psql', 'pg']
const INVALID_AUTHORIZATION = '28'
const [UNKNOWN_DATABASE, NO_PRIVILEGE, SYNTAX_ERROR] = ['3D000', '42501', '42601']
/**
 * The SQLSTATEs that are the server's fault and not the query's: a lost connection, a lack of resources, a
 * shutdown.
 */
const SERVER_TROUBLE = /^(08|53|57P)/
/** PgBouncer uses one SQLSTATE for every error, so its refusals are recognised by their text. */
const POOLER_REFUSAL = /authentication failed|no such user|login rejected/

interface Role {
  name: string
  pattern: RegExp
  /** An SQL expression that is true on a server with this role. */
  test?: string
}

const ANY: Role = { name: 'any', pattern: /^(any|prefer(standby|primary|secondary|slave))$/ }
const IS_READ_ONLY = "current_setting('transaction_read_only')::boolean"
/** The values of libpq's target_session_attrs, with the names that Npgsql and JDBC use. */
const ROLES: Role[] = [
  ANY,
  { name: 'read-write', pattern: /^readwrite$/, test: `not ${IS_READ_ONLY}` },
  { name: 'read-only', pattern: /^readonly$/, test: IS_READ_ONLY },
  { name: 'primary', pattern: /^(primary|master)$/, test: 'not pg_is_in_recovery()' },
  { name: 'standby', pattern: /^(standby|secondary|slave)$/, test: 'pg_is_in_recovery()' },
]

function roleOf({ parameter }: Service): Role {
  const written = parameter('targetsessionattrs', 'targetsessionattributes', 'targetservertype') ?? 'any'
  const role = ROLES.find(({ pattern }) => pattern.test(written.toLowerCase().replace('-', '')))
  if (role) return role
  throw badAddress(
    `${quote(written)} is not one of the targets ${listChoices(ROLES.map(({ name }) => name))}`,
  )
}

/** A host that starts with a slash is the folder of a Unix socket. */
function endpointsOf({ servers, parameter }: Service): ServerEndpoint[] {
  if (parameter('service')) throw badAddress('pg_service.conf is not read; give the host and the port')
  if (parameter('gssencmode') === 'require') throw badAddress('GSSAPI encryption is not supported')
  const addresses = parameter('hostaddr')?.split(',') ?? []
  return servers.map(({ host: name, port = 5432 }, index) => {
    const host = addresses[index] || name
    return host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}`, name } : { host, port, name }
  })
}

function judgeRefusal(error: unknown, service: Service, role: Role): ProbeVerdict {
  const withoutLogin = (): ProbeVerdict =>
    role === ANY || service.password === ''
      ? demandsLogin(service)
      : rejectsClient(`is up, but asks for a login before it tells whether it is ${role.name}`)
  if (error instanceof PasswordRequired) return withoutLogin()
  if (!(error instanceof pg.DatabaseError)) {
    const isCut = error instanceof Error && error.message.startsWith('Connection terminated')
    throw isCut ? new Unreachable(CLOSED) : error
  }
  const { code = '', message } = error
  // If the address names no user or database, the server refused only a default that antgate guessed.
  if (code.startsWith(INVALID_AUTHORIZATION))
    return (service.user ?? service.password) === undefined ? withoutLogin() : refusesLogin(message)
  if (code === UNKNOWN_DATABASE && (service.database ?? service.query) === undefined && role === ANY)
    return acceptsLogin(false)
  if (code === NO_PRIVILEGE || POOLER_REFUSAL.test(message)) return refusesLogin(message)
  if (code === UNKNOWN_DATABASE) return verdict(false, notReady(message).message)
  throw notReady(message)
}

/** With a `row` listener, the driver does not keep the rows in memory. */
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

async function checkServer(
  { client, isSecure, isBound }: Session,
  service: Service,
  role: Role,
): Promise<ProbeVerdict> {
  if (wantsBinding(service) && !isBound)
    return rejectsClient('lets the client in without the channel binding that was asked for')
  if (role.test && (await firstRow(client, `select ${role.test}`))?.[0] !== true)
    throw new Unreachable(`is up, but not ${role.name}`)
  if (service.query === undefined) {
    // A query is needed because a pooler accepts logins while its server is down. PgBouncer's admin console
    // has no server and no SELECT.
    if (service.database !== 'pgbouncer') await firstRow(client, 'select 1')
    return acceptsLogin(isSecure)
  }
  return firstRow(client, service.query).then(judgeRow, (error: unknown) => {
    if (!(error instanceof pg.DatabaseError) || SERVER_TROUBLE.test(error.code ?? '')) throw error
    return queryFailed(error.message, error.code === SYNTAX_ERROR)
  })
}

export const checkPostgres: ServiceCheck = async (input, context) => {
  const service = serviceOf(input, SCHEMES, context)
  const [endpoints, role, tls] = [endpointsOf(service), roleOf(service), await sqlTls(service, context)]
  return probeServers(service.shown, endpoints, context, async (socket, link) => {
    let session: Session | undefined
    try {
      session = await logIn(socket, link, service, tls)
      return await checkServer(session, service, role)
    } catch (error) {
      return judgeRefusal(error, service, role)
    } finally {
      void session?.client.end()
    }
  })
}
