import { createHash } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Environment } from '../../engine/state/environment.js'
import { splitCredentials } from '../../support/credentials.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import type { TlsInput } from '../request-attributes.js'
import type { Endpoint } from '../transport/connect.js'

/** Where the Engine API is served. */
export interface Daemon {
  shown: string
  endpoint: Endpoint
  tls?: TlsInput
}

interface ContextFile {
  Endpoints?: { docker?: { Host?: string; SkipTLSVerify?: boolean } }
}

function readJson(file: string): unknown {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8'))
  } catch {
    return undefined
  }
}

function tlsIn(folder: string, insecure: boolean): TlsInput {
  const [ca, cert, key] = ['ca', 'cert', 'key']
    .map((name) => path.join(folder, `${name}.pem`))
    .map((file) => (fs.existsSync(file) ? file : undefined))
  return { ca, cert, key, insecure }
}

function daemonAt(address: string, origin: string, tls?: TlsInput): Daemon {
  const { url: shown } = splitCredentials(address)
  const [, scheme = 'tcp', rest = ''] = /^(?:(\w+):\/\/)?(.*)$/s.exec(shown) ?? []
  if (scheme === 'unix' && rest) return { shown, endpoint: { path: rest } }
  if (scheme === 'npipe' && rest) return { shown, endpoint: { path: rest.replaceAll('/', '\\') } }
  const [, host, port = tls ? '2376' : '2375'] = /^([\w.-]*|\[[\da-f:.]+\])(?::(\d+))?\/?$/i.exec(rest) ?? []
  if (scheme === 'tcp' && rest && host !== undefined && Number(port) <= 65_535)
    return { shown, endpoint: { host: host || 'localhost', port: Number(port) }, tls }
  const advice = scheme === 'ssh' ? "; forward the daemon's socket with ssh -L, and name that" : ''
  throw new GateError(
    `${origin} is ${quote(shown)}, which is no unix://, npipe:// or tcp:// address${advice}`,
  )
}

/** Finds the daemon that the docker CLI would use: DOCKER_HOST, then the current context, then the system default. */
export function daemonOf(env: Environment, platform: NodeJS.Platform): Daemon {
  const config = env.DOCKER_CONFIG || path.join(env.HOME || os.homedir(), '.docker')
  const host = env.DOCKER_HOST?.trim()
  if (host) {
    const wantsTls = env.DOCKER_TLS_VERIFY || env.DOCKER_TLS
    const tls = wantsTls ? tlsIn(env.DOCKER_CERT_PATH || config, !env.DOCKER_TLS_VERIFY) : undefined
    return daemonAt(host, 'DOCKER_HOST', tls)
  }
  const settings = readJson(path.join(config, 'config.json')) as { currentContext?: string } | undefined
  const context = env.DOCKER_CONTEXT || settings?.currentContext || 'default'
  const origin = `the address of the Docker context ${context}`
  if (context === 'default')
    return daemonAt(
      platform === 'win32' ? 'npipe:////./pipe/docker_engine' : 'unix:///var/run/docker.sock',
      origin,
    )

  const id = createHash('sha256').update(context).digest('hex')
  const file = readJson(path.join(config, 'contexts', 'meta', id, 'meta.json')) as ContextFile | undefined
  const { Host, SkipTLSVerify = false } = file?.Endpoints?.docker ?? {}
  if (!Host) throw new GateError(`there is no Docker context ${context} in ${config}; set DOCKER_HOST`)
  const keys = path.join(config, 'contexts', 'tls', id, 'docker')
  return daemonAt(Host, origin, SkipTLSVerify || fs.existsSync(keys) ? tlsIn(keys, SkipTLSVerify) : undefined)
}
