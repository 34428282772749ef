import net from 'node:net'
import {
  MongoAPIError,
  MongoClient,
  type MongoClientOptions,
  MongoParseError,
  MongoServerError,
  type ServerDescription,
  type ServerHeartbeatSucceededEvent,
  type TopologyDescription,
} from 'mongodb'
import type { Context } from '../../engine/declaring/context.js'
import { verdict } from '../../engine/model/explanation.js'
import { splitCredentials } from '../../support/credentials.js'
import { codeOf, messageOf } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { onAbort } from '../../support/timers.js'
import { listSome, quote } from '../../support/wording.js'
import { COSTLY_PACE, probe, type ProbeVerdict, toUnreachableVerdict, Unreachable } from '../probe.js'
import { addressesOf } from '../transport/connect.js'
import { CLOSED, toNetworkError } from '../transport/failure.js'
import { loadTls, wantsTls } from '../transport/tls.js'
import { badAddress, type Service, type ServiceCheck, serviceOf, showServer } from './service.js'
import { demandsLogin, notReady, refusesLogin } from './session.js'

const SCHEMES = ['mongodb', 'mongodb+srv']
/** The error codes Unauthorized, AuthenticationFailed and AtlasError. */
const REFUSALS: unknown[] = [13, 18, 8000]
const STATES: Record<string, string> = {
  RSSecondary: 'is a secondary',
  RSArbiter: 'is an arbiter',
  RSGhost: 'is a member of a replica set that has not been initiated',
  RSOther: 'is a member that is starting, recovering or hidden',
}

/** The options that decide which server the client connects to, and how it logs in. */
const CONNECTION_OPTIONS =
  `replicaSet directConnection loadBalanced readPreference readPreferenceTags maxStalenessSeconds
  srvMaxHosts srvServiceName authSource authMechanism authMechanismProperties dbName appName family autoSelectFamily
  connectTimeoutMS socketTimeoutMS serverSelectionTimeoutMS timeoutMS proxyHost proxyPort proxyUsername proxyPassword
  ssl tls tlsInsecure tlsAllowInvalidCertificates tlsAllowInvalidHostnames tlsCAFile tlsCRLFile tlsCertificateKeyFile
  tlsCertificateKeyFilePassword servername rejectUnauthorized allowPartialTrustChain ciphers ecdhCurve secureProtocol
  ca cert key crl passphrase localAddress`.split(/\s+/)

/**
 * Drops the options that do not affect connecting, because the driver rejects other drivers' options and
 * needs add-ons for some of its own. A misspelt option is kept, so that the driver reports it.
 */
function withoutApplicationOptions(url: string): string {
  const [, start = url, query = ''] = /^(.*?)\?(.*)$/s.exec(url) ?? []
  const kept = query.split('&').filter((pair) => nearest(pair.replace(/=.*/s, ''), CONNECTION_OPTIONS))
  return kept.length > 0 ? `${start}?${kept.join('&')}` : start
}

/** Resolves `localhost` to both 127.0.0.1 and ::1, as the rest of antgate does. */
const lookup: net.LookupFunction = (host, { all }, done) => {
  addressesOf(host).then(
    (found) => {
      const addresses = found.map((address) => ({ address, family: net.isIP(address) }))
      done(null, all ? addresses : (found[0] ?? ''), addresses[0]?.family)
    },
    (error: Error) => done(error, ''),
  )
}

/**
 * Unwraps a socket error, which the driver nests in `cause`, and Node in an AggregateError if it tried
 * several addresses.
 */
function failureFrom(error: unknown): Error & { doubt?: string } {
  if (error instanceof MongoServerError) {
    if (!REFUSALS.includes(error.code)) return notReady(error.message)
    const refusal = refusesLogin(error.message)
    return new Unreachable(refusal.reason, refusal)
  }
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : (error as Error).cause
  if (inner) return failureFrom(inner)
  if (error instanceof Unreachable || codeOf(error)) return toNetworkError(error)
  return /closed$/.test(messageOf(error)) ? new Unreachable(CLOSED) : notReady(messageOf(error))
}

/** A direct connection accepts a secondary, unless the replica set has no primary and so is still forming. */
function isSuitable(
  { type, isWritable, primary }: ServerDescription,
  { options, readPreference }: MongoClient,
): boolean {
  const { mode } = readPreference
  if (type === 'RSSecondary') return mode !== 'primary' || (options.directConnection && primary !== null)
  return isWritable && !(mode === 'secondary' && type === 'RSPrimary' && !options.directConnection)
}

/**
 * Returns an error once every member has responded or failed and none is suitable. The driver would wait
 * another 30 seconds.
 */
function whyNoneIsSuitable({ servers }: TopologyDescription, client: MongoClient): Error | undefined {
  const members = [...servers.values()]
  if (members.some((each) => isSuitable(each, client) || (each.type === 'Unknown' && !each.error)))
    return undefined
  const failures = members.map(({ error, type }): ReturnType<typeof failureFrom> =>
    error ? failureFrom(error) : new Unreachable(STATES[type] ?? 'is the primary'),
  )
  if (failures.length === 0)
    return new Unreachable('has no server that is a member of the replica set that was asked for')
  const refusal = failures.find(({ doubt }) => doubt)
  if (refusal ?? (failures.length === 1 && members[0]?.error)) return refusal ?? failures[0]
  const states = members.map(({ address }, index) => `${address} ${failures[index]?.message}`)
  const wanted = client.readPreference.mode === 'primary' ? 'writable primary' : 'member to read from'
  return new Unreachable(`has no ${wanted}: ${listSome(states, 5, '; ')}`)
}

/** Returns the address that a single-member replica set advertises, if it differs from the address that was used. */
function aliasIn({ reply, connectionId }: ServerHeartbeatSucceededEvent): string | undefined {
  const [only, second] = (reply.hosts ?? []) as string[]
  const plain = (address = ''): string => address.toLowerCase().replace(/^localhost:/, '127.0.0.1:')
  return second || plain(only) === plain(connectionId) ? undefined : only
}

function clientFor(url: string, options: MongoClientOptions): MongoClient {
  try {
    return new MongoClient(url, options)
  } catch (error) {
    throw badAddress(`the MongoDB driver refuses the url: ${quote(messageOf(error))}`)
  }
}

async function ping(client: MongoClient, service: Service, context: Context): Promise<ProbeVerdict> {
  const noneIsSuitable = new Promise<never>((_, reject) => {
    client.once('serverHeartbeatSucceeded', () => context.pace(COSTLY_PACE))
    client.on('topologyDescriptionChanged', ({ newDescription }) => {
      const failure = whyNoneIsSuitable(newDescription, client)
      if (failure) reject(failure)
    })
  })
  try {
    const { readPreference } = client
    await Promise.race([
      noneIsSuitable,
      client.connect().then(() => client.db().command({ ping: 1 }, { readPreference })),
    ])
  } catch (error) {
    if (error instanceof MongoParseError || error instanceof MongoAPIError)
      throw badAddress(`the MongoDB driver refuses the url: ${quote(error.message)}`)
    throw failureFrom(error)
  }
  // MongoDB has no empty passwords, and responds to a ping without a login, so the ping proves nothing about
  // the password.
  if (service.password === '' && service.user) return demandsLogin(service)
  return verdict(true, `${service.password ? 'accepts the login and ' : ''}answers a ping`)
}

export const checkMongodb: ServiceCheck = async (input, context) => {
  const service = serviceOf(input, SCHEMES, context)
  const { user: username, password, tls, servers, shown } = service
  const written = splitCredentials(input.url.trim()).url
  const url = written.includes('://')
    ? withoutApplicationOptions(written)
    : `mongodb://${servers.map(showServer).join(',')}/${service.database ?? ''}`
  if (password && !username) throw badAddress('a password needs a user')
  const options: MongoClientOptions = {
    lookup,
    serverMonitoringMode: 'poll',
    ...(password && { auth: { username, password } }),
    ...((wantsTls(tls) || tls.insecure) && { tls: true, ...(await loadTls(tls, context.project)) }),
  }
  // As in mongosh, a single host without a replica set name means a direct connection.
  const mayGoDirect =
    servers.length === 1 && !/^mongodb\+srv:|[?&](replicaSet|directConnection|loadBalanced)=/i.test(url)
  return probe({ shown, host: servers[0]?.host }, context, async (signal) => {
    let alias: string | undefined
    const pingWith = (more: MongoClientOptions): Promise<ProbeVerdict> => {
      const client = clientFor(url, { ...options, ...more })
      const close = (): void => void client.close().catch(() => undefined)
      onAbort(signal, close)
      const goesDirect = new Promise<ProbeVerdict>((resolve) =>
        client.on('serverHeartbeatSucceeded', (heartbeat) => {
          if (alias) return
          alias = aliasIn(heartbeat)
          if (alias && mayGoDirect) resolve(verdict(false, 'has another name'))
        }),
      )
      return Promise.race([goesDirect, ping(client, service, context)])
        .catch(toUnreachableVerdict)
        .finally(close)
    }
    const first = await pingWith({})
    if (!alias || first.holds) return first
    const seen = mayGoDirect ? await pingWith({ directConnection: true }) : first
    const advice = `its replica set advertises it as ${alias}, and a client that cannot reach that needs directConnection=true`
    return /[?&]directConnection=true/i.test(url) ? seen : { ...seen, reason: `${seen.reason}; ${advice}` }
  })
}
