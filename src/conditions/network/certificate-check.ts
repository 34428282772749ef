import type { DetailedPeerCertificate } from 'node:tls'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { formatDuration } from '../../support/duration.js'
import { type Address, portOf } from '../../net/address.js'
import type { TlsInput } from '../../net/request-attributes.js'
import { COSTLY_PACE, probe, toUnreachableVerdict } from '../../net/probe.js'
import { connect } from '../../net/transport/connect.js'
import { connectForTls } from '../../net/transport/route.js'
import { loadTls, secure } from '../../net/transport/tls.js'

const PORTS: Record<string, number> = { rediss: 6379, amqps: 5671, ldaps: 636 }
const DAY_MS = 86_400_000

const showTime = (time: number): string =>
  `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`
const showSpan = (ms: number): string =>
  formatDuration(ms < 2 * DAY_MS ? ms : Math.floor(ms / DAY_MS) * DAY_MS)

function issuersOf(leaf: DetailedPeerCertificate): DetailedPeerCertificate[] {
  const chain = new Set([leaf])
  // A root certificate is its own issuer, and the last certificate of an incomplete chain has no issuer.
  for (const { issuerCertificate } of chain) if (issuerCertificate) chain.add(issuerCertificate)
  return [...chain].slice(1)
}

function toVerdict(leaf: DetailedPeerCertificate, validForMs: number, isTrusted: boolean): Verdict {
  const now = Date.now()
  const [start, ownEnd] = [Date.parse(leaf.valid_from), Date.parse(leaf.valid_to)]
  if (Number.isNaN(ownEnd)) return verdict(false, 'shows no certificate')
  if (start > now) return verdict(false, `has a certificate that is not valid before ${showTime(start)}`)
  if (ownEnd < now) return verdict(false, `has a certificate that expired on ${showTime(ownEnd)}`)
  // An expired issuer must be unused, or the handshake would have failed.
  const issuerEnds = issuersOf(leaf).map(({ valid_to }) => Date.parse(valid_to))
  const end = Math.min(ownEnd, ...issuerEnds.filter((each) => each > now))
  const expires = `${end < ownEnd ? 'whose issuer' : 'that'} expires in ${showSpan(end - now)}, on ${showTime(end)}`
  const seen = `has a ${isTrusted ? 'trusted ' : ''}certificate ${expires}`
  return end - now >= validForMs
    ? verdict(true, seen)
    : verdict(false, `${seen}; wanted ${formatDuration(validForMs)} or more`)
}

export async function checkCertificate(
  address: Address,
  input: TlsInput & { validFor: number },
  context: Context,
): Promise<Verdict> {
  const { scheme, host, url } = address
  const tls = await loadTls(input, context.project)
  return probe(address, context, async (signal) => {
    const socket = await (scheme === 'https'
      ? connectForTls(url, context.project, signal)
      : connect({ host, port: portOf(url, PORTS[scheme] ?? 443) }, signal))
    context.pace(COSTLY_PACE)
    return secure(socket, host, tls, signal).then(
      (secured) => {
        const leaf = secured.getPeerCertificate(true)
        secured.end()
        return toVerdict(leaf, input.validFor, !input.insecure)
      },
      // A bad certificate is what this condition tests for, so it raises no doubt.
      (error: unknown) => ({ ...toUnreachableVerdict(error), doubt: undefined }),
    )
  })
}
