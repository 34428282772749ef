import type net from 'node:net'
import type { Project } from '../../engine/declaring/project.js'
import { NotYet } from '../../support/errors.js'
import { bareHost } from '../hosts.js'
import { type Proxy, proxyFor } from '../proxy.js'
import { portOf } from '../address.js'
import { Unreachable } from '../probe.js'
import { connect } from './connect.js'
import { toNetworkError } from './failure.js'
import { loadTls, secure } from './tls.js'

export const httpPortOf = (url: URL): number => portOf(url, url.protocol === 'https:' ? 443 : 80)

export function findProxy(url: URL, { run }: Project): Proxy | undefined {
  const proxy = proxyFor(url, run.env)
  for (const secret of proxy?.secrets ?? []) run.secrets.add(secret, 'credential')
  return proxy
}

export const proxyHeaders = ({ authorization }: Proxy): string[] =>
  authorization ? ['proxy-authorization', authorization] : []

/** A failing proxy says nothing about the server behind it, so the result is an error and not false. */
export const proxyError = ({ url }: Proxy, what: string): NotYet =>
  new NotYet(`the proxy ${url.host} ${what}; check http_proxy, https_proxy and no_proxy`)

export async function connectToProxy(
  proxy: Proxy,
  project: Project,
  signal: AbortSignal,
): Promise<net.Socket> {
  const host = bareHost(proxy.url.hostname)
  try {
    const socket = await connect({ host, port: httpPortOf(proxy.url) }, signal)
    if (proxy.url.protocol === 'http:') return socket
    return await secure(socket, host, await loadTls(SYSTEM_TRUST, project), signal)
  } catch (error) {
    throw error instanceof Unreachable ? proxyError(proxy, error.message) : error
  }
}

const SYSTEM_TRUST = { insecure: false, ca: undefined, cert: undefined, key: undefined }

/** A connection to the host of an https URL, on which TLS can start: direct, or a tunnel through the proxy. */
export async function connectForTls(url: URL, project: Project, signal: AbortSignal): Promise<net.Socket> {
  const proxy = findProxy(url, project)
  if (!proxy) return connect({ host: url.hostname, port: httpPortOf(url) }, signal)
  const { requestTunnel } = await import('./client.js')
  const socket = await connectToProxy(proxy, project, signal)
  const status = await requestTunnel(socket, `${url.hostname}:${httpPortOf(url)}`, proxyHeaders(proxy)).catch(
    (error: unknown) => {
      throw proxyError(proxy, toNetworkError(error).message)
    },
  )
  if (status < 300) return socket
  socket.destroy()
  if (status < 500) throw proxyError(proxy, `refused a tunnel with status ${status}`)
  throw new Unreachable(`cannot be reached by the proxy ${proxy.url.host}, which answered ${status}`)
}
