import { type AttributeType, textType } from '../engine/declaring/attributes.js'
import type { Context } from '../engine/declaring/context.js'
import type { Secrets } from '../engine/state/secrets.js'
import { decodeCredential, splitCredentials } from '../support/credentials.js'
import { GateError } from '../support/errors.js'
import { bareHost, isHost } from './hosts.js'
import { javaTrim } from '../support/java-text.js'
import { listChoices, quote } from '../support/wording.js'

/** A URL with its credentials separated out and decoded. */
export interface Address {
  url: URL
  /** The URL as written, without the credentials. */
  shown: string
  /** Without the colon. */
  scheme: string
  /** Without brackets. */
  host: string
  user?: string
  password?: string
  /** The password or token, both encoded and decoded, for masking. */
  secrets: string[]
}

/** The schemes that `java.net.URL` knows, which are those that Ant accepts. */
export const JAVA_SCHEMES = ['http', 'https', 'file', 'jar', 'ftp', 'mailto', 'jrt']

export function parseAddress(text: string, schemes: readonly string[], attribute = 'url'): Address {
  const { url: shown, user, password } = splitCredentials(javaTrim(text))
  const scheme = /^[a-z][a-z\d+.-]*(?=:)/i.exec(shown)?.[0].toLowerCase() ?? ''
  // A malformed URL may still contain a password that cannot be located and masked, so such a text is not quoted.
  const subject = shown.includes('@') || /password/i.test(shown) ? `the ${attribute}` : quote(shown)
  if (!schemes.includes(scheme)) {
    const starts = listChoices(schemes.slice(0, 2).map((each) => `${each}://`))
    throw new GateError(`${subject} does not start with ${starts}`, { attribute })
  }
  // The WHATWG URL parser would read `health` as the host of http:///health.
  if (/^https?:(?!\/\/[^/\\])/i.test(shown))
    throw new GateError(`${subject} names no host after ${scheme}://`, { attribute })
  if (!URL.canParse(shown))
    throw new GateError(`${subject} is not a valid URL; check its host and port`, { attribute })
  const url = new URL(shown)
  if (url.username || url.password)
    throw new GateError(`${subject} is not a valid URL; write // after ${scheme}:`, { attribute })
  // For HTTP and Redis, a single word before the @ is a token or a password.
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

/** Masks a password, unless it equals a name that messages show anyway, as in `postgres:postgres`. */
export function hideUnlessNamed(secrets: string[], names: (string | undefined)[], store: Secrets): void {
  for (const secret of secrets) if (!names.includes(secret)) store.add(secret, 'credential')
}

export function hideCredentials(
  { url, scheme, host, user, password, secrets }: Address,
  store: Secrets,
): void {
  hideUnlessNamed(secrets, [scheme, host, url.pathname.slice(1), password && user], store)
}

/** Creates the error for an invalid host name, which would otherwise look like a server that is down. */
export function invalidHost(host: string, attribute: string): GateError {
  const subject = /[@=]/.test(host) ? `the host in the ${attribute}` : quote(host)
  const advice = /[:/]/.test(host) ? '; leave out any scheme, port and path' : ''
  return new GateError(`${subject} is not a host name or address${advice}`, { attribute })
}

/** Ant reports an invalid host as unreachable, so in XML it is a doubt and not an error. */
export function checkHost(host: string, attribute: string, context: Context): void {
  if (isHost(host)) return
  if (context.element.syntax !== 'xml') throw invalidHost(host, attribute)
  context.doubt(invalidHost(host, attribute).message)
}

/** Like checkHost(), but also catches `http://http://app`, which the URL parser reads as the host `http`. */
export function checkHostOfUrl({ shown, host }: Address, context: Context): void {
  checkHost(/^\w+:\/\/([\w.]+:\/\/[^/?#]*)/.exec(shown)?.[1] ?? host, 'url', context)
}

export const javaUrl: AttributeType<Address> = textType('URL', (text) => parseAddress(text, JAVA_SCHEMES))

export const isHttp = ({ scheme }: Address): boolean => scheme === 'http' || scheme === 'https'

export const portOf = (url: URL, fallback: number): number => (url.port === '' ? fallback : Number(url.port))

/** Parses a URL, or a bare `host:port`, which gets the first of `schemes`. */
export function parseServer(text: string, schemes: readonly string[], secrets: Secrets): Address {
  const isBare = /^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/i.test(text.trim())
  const address = parseAddress(isBare ? `${schemes[0]}://${text.trim()}` : text, schemes)
  hideCredentials(address, secrets)
  if (address.host === '') throw new GateError(`${quote(address.shown)} names no host`, { attribute: 'url' })
  if (!isHost(address.host)) throw invalidHost(address.host, 'url')
  return isBare ? { ...address, shown: text.trim() } : address
}
