import { Resolver } from 'node:dns/promises'
import net from 'node:net'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { codeOf, GateError } from '../../support/errors.js'
import { bareHost, showEndpoint } from '../../net/hosts.js'
import { onAbort } from '../../support/timers.js'
import { listSome, quote } from '../../support/wording.js'
import { doubtInsideWord } from '../../engine/declaring/words.js'
import type { RecordType } from './record-types.js'
import { probe, Unreachable } from '../../net/probe.js'
import { addressesOf } from '../../net/transport/connect.js'

interface DnsInput {
  name: string
  type?: RecordType
  server?: string
  contains?: string
}

interface Server {
  host: string
  port: number
}

const ERROR_TEXTS: Record<string, string> = {
  ECONNREFUSED: 'the name server is not listening',
  ETIMEOUT: 'the name server does not answer',
  ESERVFAIL: 'the name server failed (SERVFAIL)',
  EREFUSED: 'the name server refused the query',
}

function reverseName(address: string): string {
  if (net.isIPv4(address)) return `${address.split('.').reverse().join('.')}.in-addr.arpa`
  const [head = [], tail = []] = canonical(address)
    .split('::')
    .map((half) => half.split(':'))
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill(''), ...tail]
  return `${[...groups.map((group) => group.padStart(4, '0')).join('')].reverse().join('.')}.ip6.arpa`
}

/** Each query formats its records as a zone file does. */
const QUERIES: Record<RecordType, (resolver: Resolver, name: string) => Promise<string[]>> = {
  A: (resolver, name) => resolver.resolve4(name),
  AAAA: (resolver, name) => resolver.resolve6(name),
  CAA: async (resolver, name) =>
    (await resolver.resolveCaa(name)).map(({ critical, ...tags }) => {
      const [tag = []] = Object.entries(tags).filter(([key]) => key !== 'type')
      return [critical, ...tag].join(' ')
    }),
  CNAME: (resolver, name) => resolver.resolveCname(name),
  MX: async (resolver, name) => (await resolver.resolveMx(name)).map((mx) => `${mx.priority} ${mx.exchange}`),
  NS: (resolver, name) => resolver.resolveNs(name),
  PTR: (resolver, name) => resolver.resolvePtr(net.isIP(name) ? reverseName(name) : name),
  async SOA(resolver, name) {
    const { nsname, hostmaster, serial } = await resolver.resolveSoa(name)
    return [`${nsname} ${hostmaster} ${serial}`]
  },
  SRV: async (resolver, name) =>
    (await resolver.resolveSrv(name)).map((srv) => `${srv.priority} ${srv.weight} ${srv.port} ${srv.name}`),
  TXT: async (resolver, name) => (await resolver.resolveTxt(name)).map((parts) => parts.join('')),
}

const canonical = (text: string): string =>
  net.isIPv6(text) && !text.includes('%')
    ? bareHost(new URL(`http://[${text}]`).hostname)
    : text.toLowerCase().replace(/\.$/, '')

/** Except in TXT records, only whole labels match, so that 10.0.0.1 is not found in 10.0.0.12. */
function recordContains(record: string, wanted: string, type?: RecordType): boolean {
  if (type === 'TXT') return record.includes(wanted)
  if (net.isIP(wanted) && net.isIP(record)) return canonical(record) === canonical(wanted)
  const parts = (text: string): string =>
    ` ${canonical(text)
      .replace(/[.:\s]+/g, ' ')
      .trim()} `
  return parts(record).includes(parts(wanted))
}

function parseServer(text: string): Server {
  const [, host, port = '53'] = net.isIPv6(text)
    ? ['', text]
    : (/^([\w.-]+|\[[\da-f:]+\])(?::(\d+))?$/i.exec(text) ?? [])
  if (host && Number(port) >= 1 && Number(port) <= 65_535) return { host: bareHost(host), port: Number(port) }
  throw new GateError(`${quote(text)} is not a name server such as 10.0.0.2 or localhost:5353`, {
    attribute: 'server',
  })
}

async function query(
  { name, type }: DnsInput,
  server: Server | undefined,
  signal: AbortSignal,
): Promise<string[]> {
  const resolver = new Resolver({ timeout: 2000, tries: 3 })
  if (server) {
    const addresses = await addressesOf(server.host).catch((error: unknown) => {
      throw error instanceof Unreachable
        ? new GateError(`the name server ${server.host} is not known`)
        : error
    })
    resolver.setServers(addresses.map((address) => showEndpoint(address, server.port)))
  }
  signal.throwIfAborted()
  onAbort(signal, () => resolver.cancel())
  const ask = (each: RecordType): Promise<string[]> =>
    QUERIES[each](resolver, name).catch((error: unknown) => {
      const code = codeOf(error) ?? ''
      if (code === 'ENODATA' || code === 'ENOTFOUND') return []
      if (code === 'EBADNAME')
        throw new GateError(`${quote(name)} is not a valid DNS name`, { attribute: 'name' })
      throw new Unreachable(`cannot be looked up: ${ERROR_TEXTS[code] ?? code}`, {
        doubt: `could not be looked up (${code}), which says nothing about its records; name a server that answers`,
      })
    })
  if (type) return ask(type)
  // Some servers return an error for the address family that they have no record of.
  const lookups = await Promise.allSettled([ask('A'), ask('AAAA')])
  const records = lookups.flatMap((lookup) => (lookup.status === 'fulfilled' ? lookup.value : []))
  const failure = lookups.find((lookup) => lookup.status === 'rejected')
  if (records.length === 0 && failure) throw failure.reason as Error
  return records
}

function toVerdict(records: string[], { type, contains }: DnsInput, context: Context): Verdict {
  const kind = type ? `${type} record` : 'address'
  if (records.length === 0) return verdict(false, `has no ${kind}`)
  const found =
    contains === undefined ? records : records.filter((record) => recordContains(record, contains, type))
  const shown = (some: string[]): string => `has the ${kind} ${listSome(some.map(quote))}`
  if (type === 'TXT' && contains) doubtInsideWord(found.join('\n'), contains, context)
  if (found.length > 0) return verdict(true, shown(found))
  return verdict(false, `${shown(records)}, but none with ${quote(contains ?? '')}`)
}

export function checkDns(input: DnsInput, context: Context): Promise<Verdict> {
  const { name, type } = input
  if (!/^[^\s/@\0]+$/.test(name) || (name.includes(':') && !net.isIPv6(name)))
    throw new GateError('dns takes a bare name, without a scheme, a port or a path', { attribute: 'name' })
  if (input.contains === '')
    throw new GateError('contains is empty, which any record would satisfy', { attribute: 'contains' })
  const server = input.server === undefined ? undefined : parseServer(input.server)
  const target = { shown: server ? `${name} at ${input.server}` : name, host: server?.host ?? name }
  return probe(target, context, async (signal) =>
    toVerdict(await (server || type ? query(input, server, signal) : addressesOf(name)), input, context),
  )
}
