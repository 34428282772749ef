import { basicAuthorization, decodeCredential, splitCredentials } from '../support/credentials.js'
import { GateError } from '../support/errors.js'
import { bareHost, isLoopback } from './hosts.js'

type Variables = Readonly<Record<string, string | undefined>>

export interface Proxy {
  /** The proxy's URL, without credentials. */
  url: URL
  /** The value for `Proxy-Authorization`, if the variable has credentials. */
  authorization?: string
  /** The proxy's password, both encoded and decoded, for the caller to register as secrets. */
  secrets: string[]
}

const variable = (env: Variables, name: string): string =>
  env[name]?.trim() || env[name.toUpperCase()]?.trim() || ''

function isExempt(target: URL, noProxy: string): boolean {
  const host = bareHost(target.hostname)
  const port = target.port || (target.protocol === 'https:' ? '443' : '80')
  return noProxy.split(/[\s,]+/).some((entry) => {
    const [, name = entry, onlyPort = port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? []
    const domain = bareHost(name.toLowerCase()).replace(/^\*\./, '.')
    if (domain === '' || onlyPort !== port) return false
    return domain === '*' || host === domain || host.endsWith(domain.startsWith('.') ? domain : `.${domain}`)
  })
}

/**
 * Chooses the proxy for a URL as GitHub's runner does: `https_proxy` or `http_proxy` by scheme, lower case
 * before upper. Loopback is never proxied, nor is a host that `no_proxy` matches by `*`, domain suffix and
 * port.
 */
export function proxyFor(target: URL, env: Variables): Proxy | undefined {
  const name = target.protocol === 'https:' ? 'https_proxy' : 'http_proxy'
  const setting = variable(env, name)
  if (!setting || isLoopback(target.hostname) || isExempt(target, variable(env, 'no_proxy'))) return undefined
  const { url, user, password } = splitCredentials(setting.includes('://') ? setting : `http://${setting}`)
  if (!/^https?:/i.test(url) || !URL.canParse(url))
    throw new GateError(`the variable ${name} is not an http:// or https:// URL`)
  if (user === undefined) return { url: new URL(url), secrets: [] }
  const plain = decodeCredential(password ?? '')
  return {
    url: new URL(url),
    authorization: basicAuthorization(decodeCredential(user), plain),
    secrets: password ? [password, plain] : [],
  }
}
