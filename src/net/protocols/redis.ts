import type net from 'node:net'
import { verdict } from '../../engine/model/explanation.js'
import { resolveFile } from '../../support/paths.js'
import { quote } from '../../support/wording.js'
import { type ProbeVerdict, Unreachable } from '../probe.js'
import { secure } from '../transport/tls.js'
import type { ConnectionString } from './connection-string.js'
import { call, type Reply } from './resp.js'
import { badAddress, type Service, type ServiceCheck, serviceOf } from './service.js'
import {
  probeServers,
  demandsLogin,
  notReady,
  notThisServer,
  endpointsOf,
  refusesLogin,
  tlsByScheme,
} from './session.js'

const SECURE_SCHEMES = ['rediss', 'valkeys', 'redis+ssl']
const SOCKET_SCHEMES = ['unix', 'redis+unix', 'redis+socket', 'valkey+unix']
const SCHEMES = ['redis', ...SECURE_SCHEMES, 'valkey', ...SOCKET_SCHEMES]
/** The key does not matter. The command only shows whether the server accepts reads. */
const TRIVIAL_READ = ['EXISTS', 'antgate']

/** Returns a field from the reply to INFO or CLUSTER INFO. */
const fieldOf = ({ text }: Reply, name: string): string | undefined =>
  new RegExp(`^${name}:(.*)\r$`, 'm').exec(text)?.[1]

/**
 * For 30 seconds a sentinel reports `ok` for a master that it has never reached, so the master's flags are
 * read instead.
 */
async function checkMasters(socket: net.Socket, { parameter }: Service): Promise<void> {
  const wanted = parameter('sentinelmasterid', 'mastername', 'servicename')
  const reply = await call(socket, 'SENTINEL', 'MASTERS')
  if (reply.isError) throw notReady(reply.text)
  const masters = reply.items
    .map(({ items }) => {
      const field = (name: string): string =>
        items[items.findIndex(({ text }) => text === name) + 1]?.text ?? ''
      return { name: field('name'), isUp: field('flags') === 'master' && field('runid') !== '' }
    })
    .filter(({ name }) => wanted === undefined || name === wanted)
  if (masters.length === 0)
    throw new Unreachable(`is a sentinel that watches no master${wanted ? ` named ${quote(wanted)}` : ''}`)
  const down = masters.find(({ isUp }) => !isUp)
  if (down) throw new Unreachable(`is a sentinel whose master ${quote(down.name)} is down`)
}

/** A server responds to PING long before it can serve data, so its state is checked too. */
async function checkState(socket: net.Socket, service: Service): Promise<void> {
  const info = await call(socket, 'INFO')
  if ((fieldOf(info, 'redis_mode') ?? fieldOf(info, 'server_mode')) === 'sentinel')
    return checkMasters(socket, service)
  // If the link has never been up, this field is -1, or before Redis 6.2 the time since 1970.
  const downSeconds = Number(fieldOf(info, 'master_link_down_since_seconds'))
  if (downSeconds < 0 || downSeconds > Number(fieldOf(info, 'uptime_in_seconds')) + 1)
    throw new Unreachable('is a replica that has never synced with its master')
  if (!info.isError && fieldOf(info, 'cluster_enabled') !== '1') return
  // A read also reveals the state when the user is not allowed to run INFO.
  const { text } = await call(socket, ...TRIVIAL_READ)
  if (/^(CLUSTERDOWN|MASTERDOWN|LOADING)/.test(text)) throw notReady(text)
}

async function checkServer(socket: net.Socket, service: Service): Promise<ProbeVerdict> {
  const { user, password, database } = service
  const login =
    password === undefined ? undefined : await call(socket, 'AUTH', ...(user ? [user] : []), password)
  // An empty password is fine for a server that needs none. A server without AUTH echoes the arguments, so
  // they are cut from its message.
  if (login?.isError && (password || user)) return refusesLogin(login.text.replace(/, with args.*/, ''))
  const { isError, text } = await call(socket, 'PING')
  if (text.startsWith('NOAUTH')) return demandsLogin(service)
  if (text.startsWith('DENIED')) return refusesLogin(text.replace(/\..*/, ''))
  const reply = text.startsWith('NOPERM') ? await call(socket, ...TRIVIAL_READ) : { isError, text }
  if (reply.text.startsWith('NOPERM')) return refusesLogin(text)
  if (reply.isError) throw notReady(reply.text)
  if (!isError && text !== 'PONG') throw notThisServer('Redis')
  await checkState(socket, service)
  const selected = database && database !== '0' ? await call(socket, 'SELECT', database) : undefined
  if (selected?.isError) return verdict(false, `refuses the database ${database}: ${quote(selected.text)}`)
  return verdict(
    true,
    `${login?.isError === false ? 'accepts the login and ' : ''}answers${isError ? '' : ' PING'}`,
  )
}

/** As in redis-cli, a single word before the @ is the password, unless a password is given elsewhere. */
function withLonePassword(address: ConnectionString): ConnectionString {
  const { user, password, parameters } = address
  if (!user || password !== undefined || parameters.has('password')) return address
  return { ...address, user: undefined, password: user }
}

export const checkRedis: ServiceCheck = async (input, context) => {
  const service = serviceOf(input, SCHEMES, context, (given) => {
    const address = input.password === undefined ? withLonePassword(given) : given
    const { scheme = '', hosts, path = '' } = address
    if (!SOCKET_SCHEMES.includes(scheme) && !(hosts === '' && path.endsWith('.sock'))) return address
    return { ...address, hosts: resolveFile(context.project, `${hosts}/${path}`), path: undefined }
  })
  const database = service.parameter('defaultdatabase', 'virtualhost') ?? service.database
  if (!/^\d*$/.test(database ?? '')) throw badAddress(`the database ${quote(database ?? '')} is not a number`)
  const tls = await tlsByScheme(service, SECURE_SCHEMES, context)
  return probeServers(
    service.shown,
    endpointsOf(service.servers, 6379),
    context,
    async (socket, { endpoint, signal }) =>
      checkServer(tls ? await secure(socket, endpoint.name, tls, signal) : socket, { ...service, database }),
  )
}
