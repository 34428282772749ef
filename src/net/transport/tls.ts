import net from 'node:net'
import type tls from 'node:tls'
import type { Project } from '../../engine/declaring/project.js'
import { decodeText } from '../../support/decode.js'
import { codeOf, GateError, NotYet } from '../../support/errors.js'
import { resolveFile, showPath } from '../../support/paths.js'
import { readFileBytes } from '../../support/read-file.js'
import type { TlsInput } from '../request-attributes.js'
import { closeOnAbort, untilEvent } from './connect.js'
import { Unreachable } from '../probe.js'
import { CLOSED, toNetworkError, handshakes } from './failure.js'

export interface TlsSettings {
  /** Absent unless `ca`, `cert` or `key` is given. */
  secureContext?: tls.SecureContext
  rejectUnauthorized: boolean
  checkServerIdentity?: typeof tls.checkServerIdentity
  ALPNProtocols?: string[]
}

const PEM = '-----BEGIN '
const contextsByContent = (): Map<string, tls.SecureContext> => new Map()

async function readPem(
  attribute: string,
  value: string | undefined,
  project: Project,
): Promise<string | undefined> {
  if (value === undefined) return undefined
  if (value.includes('PRIVATE KEY')) project.run.secrets.add(value, 'credential')
  if (value.includes(PEM)) return value
  if (value.trim() === '' || /[\n\0]/.test(value))
    throw new GateError(`${attribute} is neither a file's path nor PEM text`, { attribute })
  const file = resolveFile(project, value)
  const shown = `the ${attribute} file ${showPath(project, file)}`
  const text = decodeText(await readFileBytes(file, shown))
  // A container may still be writing the file.
  if (!text.includes('-----END ')) throw new NotYet(`${shown} is not in PEM format`, { attribute })
  return text
}

async function createContext(options: {
  ca?: string
  cert?: string
  key?: string
}): Promise<tls.SecureContext> {
  const [{ X509Certificate }, tls] = await Promise.all([import('node:crypto'), import('node:tls')])
  try {
    // Node ignores an invalid `ca`, and the failed handshake would then be blamed on the server.
    if (options.ca !== undefined) new X509Certificate(options.ca)
  } catch {
    throw new GateError('ca holds no certificate', { attribute: 'ca' })
  }
  if (options.key !== undefined && !/PRIVATE KEY-----/.test(options.key))
    throw new GateError('cert needs its private key; give it as key', { attribute: 'cert' })
  try {
    return tls.createSecureContext(options)
  } catch (error) {
    const cause = options.key?.includes('ENCRYPTED') ? 'the key has a passphrase' : codeOf(error)
    throw new GateError(`cert and key are not a certificate and its key (${cause})`, { attribute: 'cert' })
  }
}

/** Reads the files at every attempt, since they may be replaced, but builds a context only once for each content. */
export async function loadTls(input: TlsInput, project: Project): Promise<TlsSettings> {
  if (!wantsTls(input)) return { rejectUnauthorized: !input.insecure }
  if (input.key !== undefined && input.cert === undefined) {
    if (input.key.includes(PEM)) project.run.secrets.add(input.key, 'credential')
    throw new GateError('key needs cert beside it', { attribute: 'key' })
  }
  const key = await readPem('key', input.key, project)
  const cert = await readPem('cert', input.cert, project)
  const options = { ca: await readPem('ca', input.ca, project), cert, key: key ?? cert }
  const contexts = project.run.store.get(contextsByContent)
  const content = JSON.stringify(options)
  const secureContext = contexts.get(content) ?? (await createContext(options))
  contexts.set(content, secureContext)
  return { secureContext, rejectUnauthorized: !input.insecure }
}

export const wantsTls = ({ ca, cert, key }: TlsInput): boolean => (ca ?? cert ?? key) !== undefined

/** A client learns the server's signature algorithms only from its request for a certificate. */
function lacksCertificate(socket: tls.TLSSocket): boolean {
  // Both are null once the connection has closed.
  const algorithms = socket.getSharedSigalgs() as string[] | null
  return Boolean(algorithms?.length) && Object.keys(socket.getCertificate() ?? {}).length === 0
}

/** Starts TLS on an open connection. `host` is the name that the certificate must have. */
export async function secure(
  socket: net.Socket,
  host: string,
  settings: TlsSettings,
  signal: AbortSignal,
): Promise<tls.TLSSocket> {
  const servername = net.isIP(host) ? undefined : host.replace(/\.$/, '')
  const tls = await import('node:tls')
  if (socket.destroyed) throw new Unreachable(CLOSED)
  // Loading Node's root certificates takes longer than the handshake, and `insecure` does not need them.
  const ca = settings.rejectUnauthorized ? undefined : []
  const secured = closeOnAbort(signal, tls.connect({ ...settings, ca, socket, host, servername }))
  const note = (error?: unknown): void => {
    const lacks = handshakes.get(socket)?.lacksCertificate || lacksCertificate(secured)
    handshakes.set(socket, { lacksCertificate: lacks, error })
  }
  // In TLS 1.2, `keylog` fires after the server's certificate request, and before the server can close the connection.
  secured.once('keylog', () => note())
  secured.once('secureConnect', note).once('error', note)
  try {
    // The event comes from within OpenSSL's read, and Node crashes if the connection is closed before that returns.
    await untilEvent(secured, 'secureConnect').finally(() => new Promise((resolve) => setImmediate(resolve)))
    if (secured.errored) throw secured.errored
    return secured
  } catch (error) {
    socket.destroy()
    throw toNetworkError(error, socket)
  }
}
