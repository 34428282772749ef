// The cookies of one chain of redirects (RFC 6265). No cookie is kept after the last response.
import net from 'node:net'
import { bareHost, isLoopback } from '../hosts.js'

export interface Cookie {
  name: string
  value: string
  /** With a leading dot, the cookie is also sent to subdomains. */
  domain: string
  path: string
  isSecure: boolean
  hasExpired: boolean
}

const isWithin = (host: string, domain: string): boolean =>
  domain.startsWith('.') ? `.${host}`.endsWith(domain) : host === domain

function pairOf(text: string): [string, string] {
  const [name = '', ...value] = text.split('=')
  return [name.trim(), value.join('=').trim()]
}

function parseCookie(line: string, { hostname, pathname }: URL): Cookie[] {
  const [first = '', ...rest] = line.split(';')
  const [name, value] = pairOf(first)
  const attributes = new Map(rest.map(pairOf).map(([key, text]) => [key.toLowerCase(), text]))
  const given = attributes.get('domain')?.toLowerCase().replace(/^\./, '') || undefined
  const mayWiden = given?.includes('.') && !net.isIP(bareHost(hostname))
  const domain = mayWiden ? `.${given}` : (given ?? hostname)
  if (!name || !first.includes('=') || !isWithin(hostname, domain)) return []
  const [path = '', maxAge = '', expires = ''] = ['path', 'max-age', 'expires'].map((key) =>
    attributes.get(key),
  )
  return [
    {
      name,
      value,
      domain,
      path: path.startsWith('/') ? path : pathname.replace(/\/[^/]*$/, '') || '/',
      isSecure: attributes.has('secure'),
      hasExpired: /^-?\d+$/.test(maxAge) ? Number(maxAge) <= 0 : Date.parse(expires) < Date.now(),
    },
  ]
}

/** The jar after a response from `url` with these Set-Cookie lines. */
export function withCookies(jar: Cookie[], lines: string[], url: URL): Cookie[] {
  const all = [...jar, ...lines.flatMap((line) => parseCookie(line, url))]
  return [...new Map(all.map((each) => [`${each.domain};${each.path};${each.name}`, each])).values()]
}

/** The Cookie header for `url`. What a server has set or removed wins over the source's `own` cookies. */
export function cookieHeader(jar: Cookie[], url: URL, own: string[]): string {
  const { hostname, pathname, protocol } = url
  const fitting = jar
    .filter(({ domain }) => isWithin(hostname, domain))
    .filter(({ path }) => pathname === path || pathname.startsWith(path.replace(/\/?$/, '/')))
    .filter(({ isSecure }) => !isSecure || protocol === 'https:' || isLoopback(hostname))
    .sort((a, b) => b.path.length - a.path.length)
  const kept = own
    .flatMap((line) => line.split(/;\s*/))
    .filter((pair) => !fitting.some(({ name }) => name === pairOf(pair)[0]))
  return [
    ...fitting.flatMap(({ name, value, hasExpired }) => (hasExpired ? [] : `${name}=${value}`)),
    ...kept,
  ].join('; ')
}
