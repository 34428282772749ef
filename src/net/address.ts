import { type AttributeType, textType } from '../engine/declaring/attributes.js'
import type { Context } from '../engine/declaring/context.js'
import type { Secrets } from '../engine/state/secrets.js'
import { decodeCredential, splitCredentials } from '../support/credentials.js'
import { GateError } from '../support/errors.js'
import { bareHost, isHost } from './hosts.js'
import { javaTrim } from '../support/java-text.js'
import { listChoices, quote } from '../support/wording.js'

/** A URL with its credentials taken out and decoded. */
export interface Address {
  url: URL
  /** As written, less the credentials. */
  shown: string
  /** Without the colon. */
  scheme: string
  /** Without brackets. */
  host: string
  user?: string
  password?: string
  /** Every form of what must not be shown. */
  secrets: string[]
}

/** The schemes that `java.net.URL` knows, and so Ant accepts. */
export const JAVA_SCHEMES = ['http', 'https', 'file', 'jar', 'ftp', 'mailto', 'jrt']

export function parseAddress(text: string, schemes: readonly string[], attribute = 'url'): Address {
  const { url: shown, user, password } = splitCredentials(javaTrim(text))
  const scheme = /^[a-z][a-z\d+.-]*(?=:)/i.exec(shown)?.[0].toLowerCase() ?? ''
  // What is no URL may still hold a password, which nothing could then find to mask.
  const subject = shown.includes('@') || /password/i.test(shown) ? `the ${attribute}` : quote(shown)
  if (!schemes.includes(scheme)) {
    const starts = listChoices(schemes.slice(0, 2).map((each) => `${each}://`))
    throw new GateError(`${subject} does not start with ${starts}`, { attribute })
  }
  // The web's rules would take the path of http:///health for its host.
  if (/^https?:(?!\/\/[^/\\])/i.test(shown))
    throw new GateError(`${subject} names no host after ${scheme}://`, { attribute })
  if (!URL.canParse(shown))
    throw new GateError(`${subject} is not a valid URL; check its host and port`, { attribute })
  const url = new URL(shown)
  if (url.username || url.password)
    throw new GateError(`${subject} is not a valid URL; write // after ${scheme}:`, { attribute })
  // For these, a lone word before the @ is a token or a password.
  const secret = password || (/^(http|redis)/.test(scheme) ? user : undefined)
  return {
    url,
    shown,
    scheme,
    host: bareHost(url.hostname),
    user: user ? decodeCredential(user) : undefined,
    password: password === undefined ? undefined : decodeCredential(password),
    secrets: secret ? [secret, decodeCredential(secret)] : [],
  }
}

/** Hides a password, unless it is also a name that every message shows, as in `postgres:postgres`. */
export function hideUnlessNamed(secrets: string[], names: (string | undefined)[], store: Secrets): void {
  for (const secret of secrets) if (!names.includes(secret)) store.add(secret, 'credential')
}

export function hideCredentials(
  { url, scheme, host, user, password, secrets }: Address,
  store: Secrets,
): void {
  hideUnlessNamed(secrets, [scheme, host, url.pathname.slice(1), password && user], store)
}

/** The error for a host that cannot be one, which would otherwise read as a server that is down. */
export function noHost(host: string, attribute: string): GateError {
  const subject = /[@=]/.test(host) ? `the host in the ${attribute}` : quote(host)
  const advice = /[:/]/.test(host) ? '; leave out any scheme, port and path' : ''
  return new GateError(`${subject} is not a host name or address${advice}`, { attribute })
}

/** Ant calls such a host unreachable, so in XML it is only a doubt. */
export function checkHost(host: string, attribute: string, context: Context): void {
  if (isHost(host)) return
  if (context.element.syntax !== 'xml') throw noHost(host, attribute)
  context.doubt(noHost(host, attribute).message)
}

/** As `checkHost`. The web's rules read `http://http://app` as the host `http`. */
export function checkHostOfUrl({ shown, host }: Address, context: Context): void {
  checkHost(/^\w+:\/\/([\w.]+:\/\/[^/?#]*)/.exec(shown)?.[1] ?? host, 'url', context)
}

export const javaUrl: AttributeType<Address> = textType('URL', (text) => parseAddress(text, JAVA_SCHEMES))

export const isHttp = ({ scheme }: Address): boolean => scheme === 'http' || scheme === 'https'

export const portOf = (url: URL, fallback: number): number => (url.port === '' ? fallback : Number(url.port))

/** A URL, or a bare `host:port`, which gets the first scheme. */
export function parseServer(text: string, schemes: readonly string[], secrets: Secrets): Address {
  const isBare = /^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/i.test(text.trim())
  const address = parseAddress(isBare ? `${schemes[0]}://${text.trim()}` : text, schemes)
  hideCredentials(address, secrets)
  if (address.host === '') throw new GateError(`${quote(address.shown)} names no host`, { attribute: 'url' })
  if (!isHost(address.host)) throw noHost(address.host, 'url')
  return isBare ? { ...address, shown: text.trim() } : address
}
