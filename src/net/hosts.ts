/** A URL's `hostname` keeps the brackets of an IPv6 address, but sockets need the address without them. */
export const bareHost = (host: string): string => host.replace(/^\[(.*)\]$/, '$1')

export const showEndpoint = (host: string, port: number): string =>
  `${bareHost(host).includes(':') ? `[${bareHost(host)}]` : host}:${port}`

/** `localhost` and its subdomains always mean this machine, whatever a resolver returns (RFC 6761). */
export const isLocalhost = (host: string): boolean => /(^|\.)localhost\.?$/i.test(host)

const LOOPBACK_ADDRESS = /^((::ffff:)?127(\.\d+){3}|::ffff:7f[\da-f]{2}:[\da-f]+|[0:]+:0*1|0\.0\.0\.0|::)$/i

export const isLoopback = (host: string): boolean =>
  isLocalhost(host) || LOOPBACK_ADDRESS.test(bareHost(host))

const NAME = /^(?!\.|.*\.\.)[\w\u00a1-\uffff.-]+$/
const IPV6 = /^[\da-f]*:[\da-f]*:[\da-f:.]*(%[\w.-]+)?$/i

export const isHost = (host: string): boolean => NAME.test(host) || IPV6.test(bareHost(host))

/** Parses `host`, `host:port`, `[::1]:port` or `::1`. Any other text is returned whole as the host. */
export function splitHostPort(text: string): { host: string; port?: string } {
  const [, host = text, port] = /^(\[.*\]|[^:]*):(\d*)$/.exec(text) ?? []
  return { host: bareHost(host), port: port || undefined }
}
