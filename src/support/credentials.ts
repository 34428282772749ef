import { isCredentialName } from './credential-names.js'
import type { Span } from './spans.js'

export interface SplitUrl {
  /** The URL as written, less its credentials. */
  url: string
  /** As written, so perhaps percent-encoded. */
  user?: string
  password?: string
}

const SCHEME = /^\s*[a-z][a-z0-9+.:-]*:\/\//i
/** A host, perhaps with a port, and then a path: any `@` further on belongs to the path. */
const HOST_THEN_PATH = /^(\[[^\]]*\]|[^:@/?#]*)(:\d+)?[/?#]/

/** A service's path holds no `@`, so there `app:12/ab@host` is a login. */
const SERVICE_SCHEME = /postgres|mysql|mariadb|redis|valkey|amqp/i
const PASSWORD_LIKE_A_PORT = /^[^:@/?#]*:\d+[/#][^?@]*@/

/** Where the credentials end in what follows `scheme://`, or -1. */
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
  // Only in quotes may a password hold a space.
  return [...text.matchAll(QUOTED_URL), ...text.matchAll(BARE_URL)].flatMap(({ 0: url, index }): Span[] => {
    const start = url.indexOf('://') + 3
    const length = credentialsEnd(url.slice(0, start), url.slice(start))
    return length > 0 ? [[index + start, index + start + length]] : []
  })
}

/** Go's `user:password@tcp(…)`, and `user:password@host:port`; not an image's `name:tag@sha256:…`. */
const BARE_LOGIN =
  /(?<=^|[\s'"])[\w.-]{0,100}:(?!\/\/)[^\s'"]{1,200}(?=@((tcp[46]?|unix)\(|localhost\b|[\w.-]+:\d{2,5}\b))/g

const bareLoginsIn = (text: string): Span[] =>
  text.includes('@')
    ? Array.from(text.matchAll(BARE_LOGIN), ({ 0: login, index }) => [index, index + login.length])
    : []

/** `name=value`, `name='value'`, `"name": "value"` and `name="…" value="…"`, up to where the value starts. */
const NAME_BEFORE_VALUE = /(?<![\w.-])([\w.-]{2,100})(?:=(?!=)['"]?|":\s*"|"\s+value=")/g
const QUERY_ONLY_NAME = /^(key|pwd|sig|([\w-]*[-_])?signature)$/i
/** It says where a credential comes from, or is too plain to be one. */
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

/** Where a text holds what its form shows to be a credential: the login of a URL, or a value by its name. */
export const credentialsIn = (text: string): Span[] => [
  ...loginsIn(text),
  ...bareLoginsIn(text),
  ...namedValuesIn(text),
]

/** A user name or password from a URL. One that is not valid percent-encoding was written as it is. */
export function decodeCredential(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

export const basicAuthorization = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`
