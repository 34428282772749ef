import type net from 'node:net'
import pg from 'pg'
import { Unreachable } from '../probe.js'
import { connect } from '../transport/connect.js'
import { secure } from '../transport/tls.js'
import type { Service } from './service.js'
import { type Link, notThisServer, readReply } from './session.js'
import { offersNoTls, type SqlTls } from './sql-tls.js'

const SSL_REQUEST = Buffer.from([0, 0, 0, 8, 0x04, 0xd2, 0x16, 0x2f])
/** The SQLSTATE of a rejection by pg_hba.conf. */
const NOT_AUTHORIZED = '28000'

export class PasswordRequired extends Error {}

export interface Session {
  client: pg.Client
  isSecure: boolean
  /** The login used TLS channel binding. */
  isBound: boolean
}

export const wantsBinding = ({ parameter }: Service): boolean =>
  parameter('channelbinding')?.toLowerCase() === 'require'

async function acceptsTls(socket: net.Socket): Promise<boolean> {
  socket.write(SSL_REQUEST)
  const reply = (await readReply(socket, () => true)).toString('latin1')
  if (reply.startsWith('E')) throw new Unreachable('cannot take another connection')
  if (reply !== 'S' && reply !== 'N') throw notThisServer('PostgreSQL')
  return reply === 'S'
}

/** The driver fills empty settings from variables such as PGOPTIONS, and has no option to turn that off. */
function withoutVariables<T>(make: () => T): T {
  const { env } = process
  process.env = {}
  try {
    return make()
  } finally {
    process.env = env
  }
}

async function logInOn(socket: net.Socket, service: Service): Promise<Session> {
  // The driver calls connect() on the socket, which is already connected, so that call only emits the event.
  const connect = (): void => void setImmediate(() => socket.resume().emit('connect'))
  const { user = 'postgres', database = user, password } = service
  const isSecure = 'encrypted' in socket
  const config: pg.ClientConfig = {
    stream: () => Object.assign(socket, { connect }),
    ssl: false,
    user,
    database,
    // PostgreSQL accepts no empty password.
    password: () => password || Promise.reject(new PasswordRequired()),
    options: service.parameter('options'),
    enableChannelBinding: isSecure && wantsBinding(service),
    application_name: 'antgate',
  }
  const client = withoutVariables(() => new pg.Client(config)).on('error', () => undefined)
  let isBound = false
  client.connection.once('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    isBound = mechanisms.includes('SCRAM-SHA-256-PLUS')
  })
  await client.connect()
  return { client, isSecure, isBound }
}

const isRejection = (error: unknown): boolean =>
  error instanceof pg.DatabaseError && error.code === NOT_AUTHORIZED

/**
 * As in libpq, `prefer` retries without TLS and `allow` retries with TLS if the server rejects the first
 * connection.
 */
export async function logIn(
  socket: net.Socket,
  { endpoint, signal }: Link,
  service: Service,
  tls: SqlTls | undefined,
): Promise<Session> {
  if (!tls || 'path' in endpoint) return logInOn(socket, service)
  const overTls = async (raw: net.Socket): Promise<Session> =>
    logInOn(await secure(raw, endpoint.name, tls.settings, signal), service)
  const otherWay = async (first: unknown): Promise<Session> => {
    const isBrokenTls = first instanceof Unreachable && !tls.settings.rejectUnauthorized
    if (tls.isRequired || !(isRejection(first) || isBrokenTls)) throw first
    const again = await connect(endpoint, signal)
    if (tls.mode === 'allow' && !(await acceptsTls(again))) throw first
    return tls.mode === 'allow' ? overTls(again) : logInOn(again, service)
  }
  if (tls.mode === 'allow') return logInOn(socket, service).catch(otherWay)
  if (await acceptsTls(socket)) return overTls(socket).catch(otherWay)
  if (tls.isRequired) throw offersNoTls()
  return logInOn(socket, service)
}
