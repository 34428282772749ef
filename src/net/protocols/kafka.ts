import type net from 'node:net'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { listSome, plural, quote } from '../../support/wording.js'
import { isLoopback, showEndpoint } from '../hosts.js'
import { type ProbeVerdict, toUnreachableVerdict, stillRunning, Unreachable } from '../probe.js'
import type { TlsInput } from '../request-attributes.js'
import { connect, type Endpoint } from '../transport/connect.js'
import { CLOSED, toNetworkError, REFUSED } from '../transport/failure.js'
import { loadTls, secure, wantsTls } from '../transport/tls.js'
import { negotiateVersion, requestMetadata, type Metadata } from './kafka-wire.js'
import { serversOf } from './service.js'
import { probeServers, type Link, type ServerEndpoint, endpointsOf, rejectsClient } from './session.js'

interface KafkaInput extends TlsInput {
  brokers: string
  topic?: string
}

const [UNKNOWN_TOPIC, NOT_AUTHORIZED] = [3, 29]
const API_VERSIONS_TIMEOUT_MS = 2000
/** Matches a listener name such as `PLAINTEXT://`, which Kafka's own clients also accept. */
const LISTENER = /[\w+-]+:\/\//g

const show = (brokers: Metadata['brokers']): string =>
  listSome(
    brokers.map(({ host, port }) => showEndpoint(host, port)),
    3,
  )

function judge({ brokers, topics }: Metadata, name: string | undefined): ProbeVerdict {
  if (brokers.length === 0) throw new Unreachable('is up, but knows no broker yet')
  const has = `has ${plural(brokers.length, 'broker')} (${show(brokers)})`
  if (name === undefined) return verdict(true, has)
  const { error, leaders } = topics.find((each) => each.name === name) ?? {
    error: UNKNOWN_TOPIC,
    leaders: [],
  }
  if (error === NOT_AUTHORIZED)
    return rejectsClient(`${has}, but does not let the client see the topic ${quote(name)}`)
  if (error === UNKNOWN_TOPIC) return verdict(false, `${has}, but no topic ${quote(name)}`)
  const led = leaders.filter((leader) => brokers.some(({ id }) => id === leader)).length
  const holds = error === 0 && led > 0 && led === leaders.length
  const seen = `${quote(name)} has a leader for ${led} of ${plural(leaders.length, 'partition')}`
  return verdict(holds, `${has}, ${holds ? 'and' : 'but'} ${seen}`)
}

async function refusesConnection(broker: Endpoint, signal: AbortSignal): Promise<boolean> {
  try {
    const socket = await connect(broker, signal)
    socket.destroy()
    return false
  } catch (error) {
    return toUnreachableVerdict(error).reason === REFUSED
  }
}

/**
 * Tests the advertised addresses, which clients connect to next. Only loopback addresses are tested, since
 * others may be reachable only inside Docker's network.
 */
async function withAdvertised(
  seen: ProbeVerdict,
  { brokers }: Metadata,
  given: ServerEndpoint[],
  { endpoint, signal }: Link,
): Promise<ProbeVerdict> {
  if (!seen.holds) return seen
  const isAmong = (endpoints: ServerEndpoint[], { host, port }: (typeof brokers)[number]): boolean =>
    endpoints.some((each) => 'host' in each && each.host === host && each.port === port)
  const local = brokers.filter((each) => isLoopback(each.host) && !isAmong([endpoint], each))
  const refusals = await Promise.all(local.map((each) => refusesConnection(each, signal)))
  const dead = local.filter((_, index) => refusals[index])
  if (dead.length > 0) {
    const reason = `sends its clients to ${show(dead)}, which ${REFUSED}; check advertised.listeners`
    return { ...verdict(false, reason), doubt: stillRunning('answers') }
  }
  const untried = brokers.filter((each) => !isLoopback(each.host) && !isAmong(given, each))
  if (untried.length === 0) return seen
  return {
    ...seen,
    reason: `${seen.reason}; it advertises ${show(untried)}, which its clients must reach and which was not tried`,
  }
}

const isClosed = (error: unknown): boolean => toNetworkError(error).message === CLOSED

async function fetchMetadata(
  first: net.Socket,
  reopen: () => Promise<net.Socket>,
  topic?: string,
): Promise<Metadata> {
  // Before Kafka 0.10, a broker ignores ApiVersions or closes the connection.
  first.setTimeout(API_VERSIONS_TIMEOUT_MS, () => first.destroy())
  const version = await negotiateVersion(first).catch((error: unknown) => {
    if (!isClosed(error)) throw error
  })
  first.setTimeout(0)
  if (version === undefined) return requestMetadata(await reopen(), 0, topic)
  return requestMetadata(first, version, topic).catch((error: unknown) => {
    if (!isClosed(error)) throw error
    const reason = 'is up, but hangs up as a broker does that demands a SASL login, which is not supported'
    throw new Unreachable(reason, { doubt: stillRunning('hangs up after its greeting') })
  })
}

export async function checkKafka(input: KafkaInput, context: Context): Promise<Verdict> {
  const { topic } = input
  const hosts = input.brokers
    .replace(LISTENER, '')
    .split(/[\s,]*,[\s,]*|\s*\n\s*/)
    .filter((each) => each.trim())
  if (hosts.length === 0 || hosts.some((each) => each.includes('/')))
    throw new GateError('brokers is not a list of host:port', { attribute: 'brokers' })
  if (/sasl\w*:\/\//i.test(input.brokers))
    throw new GateError('a SASL login is not supported; name a listener without one', {
      attribute: 'brokers',
    })
  if (topic !== undefined && !/^[\w.-]{1,249}$/.test(topic))
    throw new GateError(`${quote(topic)} is not the name of a topic`, { attribute: 'topic' })
  const endpoints = endpointsOf(serversOf(hosts.join(','), '', 'brokers'), 9092)
  const isSecure = /ssl:\/\//i.test(input.brokers) || wantsTls(input) || input.insecure
  const tls = isSecure ? await loadTls(input, context.project) : undefined
  return probeServers(hosts.join(',').trim(), endpoints, context, async (socket, { endpoint, signal }) => {
    const ready = async (raw: net.Socket): Promise<net.Socket> =>
      tls ? secure(raw, endpoint.name, tls, signal) : raw
    const reopen = async (): Promise<net.Socket> => ready(await connect(endpoint, signal))
    const metadata = await fetchMetadata(await ready(socket), reopen, topic)
    return withAdvertised(judge(metadata, topic), metadata, endpoints, { endpoint, signal })
  })
}
