import { isCredentialName } from './credential-names.js'
import type { Span } from './spans.js'

export interface SplitUrl {
  /** The URL as written, without its credentials. */
  url: string
  /** The user name as written, so it may be percent-encoded. */
  user?: string
  password?: string
}

const SCHEME = /^\s*[a-z][a-z0-9+.:-]*:\/\//i
/** Matches a host, an optional port and the start of a path. Any later `@` belongs to the path. */
const HOST_THEN_PATH = /^(\[[^\]]*\]|[^:@/?#]*)(:\d+)?[/?#]/

/** In these schemes a path never contains `@`, so `app:12/ab@host` is a login. */
const SERVICE_SCHEME = /postgres|mysql|mariadb|redis|valkey|amqp/i
const PASSWORD_LIKE_A_PORT = /^[^:@/?#]*:\d+[/#][^?@]*@/

/** Returns the offset at which the credentials end in the text after `scheme://`, or -1. */
function credentialsEnd(scheme: string, rest: string): number {
  const isLogin = SERVICE_SCHEME.test(scheme) && PASSWORD_LIKE_A_PORT.test(rest)
  if (HOST_THEN_PATH.test(rest) && !isLogin) return -1
  const first = rest.indexOf('@')
  if (first < 0) return -1
  const pathStart = rest.slice(first).search(/[/?#]/)
  const last = rest.lastIndexOf('@')
  if (pathStart < 0 || last < first + pathStart) return last
  // An unencoded password may hold both @ and /. The later @ ends it if a host with a port follows.
  const plainEnd = rest.lastIndexOf('@', first + pathStart)
  const hostWithPort = /^@(\[[^\]]*\]|[\w.-]+):\d+([/?#]|$)/
  return !hostWithPort.test(rest.slice(plainEnd)) && hostWithPort.test(rest.slice(last)) ? last : plainEnd
}

/** Takes `user:password@` out of a URL, even where the password is not percent-encoded. */
export function splitCredentials(text: string): SplitUrl {
  const scheme = SCHEME.exec(text)?.[0]
  if (!scheme) return { url: text }
  const rest = text.slice(scheme.length)
  const end = credentialsEnd(scheme, rest)
  if (end < 0) return { url: text }
  const [user, ...password] = rest.slice(0, end).split(':')
  return {
    url: scheme + rest.slice(end + 1),
    user,
    password: password.length ? password.join(':') : undefined,
  }
}

const QUOTED_URL =
  /(?<=')[a-z][\w+.:-]{0,30}:\/\/(?:[^'\n]|''){1,2000}|(?<=")[a-z][\w+.:-]{0,30}:\/\/[^"\n]{1,2000}/gi
const BARE_URL = /\b[a-z][\w+.-]{0,30}:\/\/[^\s"]{1,2000}/gi

function loginsIn(text: string): Span[] {
  if (!text.includes('://')) return []
  // A password can contain a space only if the URL is in quotes.
  return [...text.matchAll(QUOTED_URL), ...text.matchAll(BARE_URL)].flatMap(({ 0: url, index }): Span[] => {
    const start = url.indexOf('://') + 3
    const length = credentialsEnd(url.slice(0, start), url.slice(start))
    return length > 0 ? [[index + start, index + start + length]] : []
  })
}

/** Matches Go's `user:password@tcp(…)` and `user:password@host:port`, but not an image's `name:tag@sha256:…`. */
const BARE_LOGIN =
  /(?<=^|[\s'"])[\w.-]{0,100}:(?!\/\/)[^\s'"]{1,200}(?=@((tcp[46]?|unix)\(|localhost\b|[\w.-]+:\d{2,5}\b))/g

const bareLoginsIn = (text: string): Span[] =>
  text.includes('@')
    ? Array.from(text.matchAll(BARE_LOGIN), ({ 0: login, index }) => [index, index + login.length])
    : []

/** Matches `name=value`, `name='value'`, `"name": "value"` and `name="…" value="…"`, up to the start of the value. */
const NAME_BEFORE_VALUE = /(?<![\w.-])([\w.-]{2,100})(?:=(?!=)['"]?|":\s*"|"\s+value=")/g
const QUERY_ONLY_NAME = /^(key|pwd|sig|([\w-]*[-_])?signature)$/i
/** Matches a value that only refers to a credential, such as `env.TOKEN`, or is too simple to be one. */
const NO_CREDENTIAL = /^(env\.|[$@]\{|\$[A-Z_]+\W*$|[\w.]+\(|(\d{1,3}|true|false)?[^A-Za-z\d]*$)/

function namedValuesIn(text: string): Span[] {
  const spans: Span[] = []
  for (const { 0: lead, 1: name = '', index } of text.matchAll(NAME_BEFORE_VALUE)) {
    const isInQuery = /[?&;]/.test(text.charAt(index - 1))
    if (!isCredentialName(name) && !(isInQuery && QUERY_ONLY_NAME.test(name))) continue
    const start = index + lead.length
    if (start < (spans.at(-1)?.[1] ?? 0)) continue
    const value = lead.endsWith('"')
      ? /[^"\\\n]*(?:\\.[^"\\\n]*)*/y
      : lead.endsWith("'")
        ? /[^'\n]*/y
        : /[^&\s'"]*/y
    value.lastIndex = start
    const found = value.exec(text)?.[0] ?? ''
    if (!NO_CREDENTIAL.test(found)) spans.push([start, start + found.length])
  }
  return spans
}

/** Finds credentials by their syntax: the login in a URL, or a value that follows a credential's name. */
export const credentialsIn = (text: string): Span[] => [
  ...loginsIn(text),
  ...bareLoginsIn(text),
  ...namedValuesIn(text),
]

/** Decodes a URL's user name or password. Text that is not valid percent-encoding is returned unchanged. */
export function decodeCredential(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

export const basicAuthorization = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`
