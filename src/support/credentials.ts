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
const SECRET_PARAMETER = /(?<=[?&;](?:\w*password|pwd|\w*token|\w*secret|api_?key|sig|signature)=)[^&\s'"]+/gi

/** Replaces the credentials of every URL in a text. */
export function maskCredentials(text: string, mask: (secret: string) => string): string {
  if (!text.includes('://')) return text
  const maskOne = (url: string): string => {
    const start = url.indexOf('://') + 3
    const end = start + credentialsEnd(url.slice(0, start), url.slice(start))
    return end <= start ? url : url.slice(0, start) + mask(url.slice(start, end)) + url.slice(end)
  }
  // Quoted URLs go first, since only there may a password hold a space.
  return text.replace(QUOTED_URL, maskOne).replace(BARE_URL, maskOne).replace(SECRET_PARAMETER, mask)
}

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
