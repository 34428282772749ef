import { createPrivateKey, randomUUID, sign, X509Certificate } from 'node:crypto'
import https from 'node:https'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import { freePort, listen } from '../listen.js'
import { scratch } from '../scratch.js'
import { startProcess, tool } from './process.js'

export const VERDACCIO = tool('verdaccio/bin/verdaccio')

/** An npm registry with no uplink. Only a user who has logged in may read `@private/*`. */
export async function startVerdaccio() {
  const port = await freePort()
  const open = { access: '$all', publish: '$authenticated' }
  const config = {
    storage: 'storage',
    auth: { htpasswd: { file: 'htpasswd' } },
    uplinks: {},
    packages: { '@private/*': { ...open, access: '$authenticated' }, '**': open },
    web: { enable: false },
    log: { type: 'stdout', level: 'warn' },
  }
  const cwd = scratch({ 'config.yaml': JSON.stringify(config) })
  const args = [VERDACCIO, '--config', path.join(cwd, 'config.yaml'), '--listen', `127.0.0.1:${port}`]
  const server = startProcess(process.execPath, args, { cwd })
  await server.listening(port)
  return { ...server, host: `127.0.0.1:${port}`, url: `http://127.0.0.1:${port}/` }
}

/** Starts the registry of the Distribution project. `tls` and `auth` are added to its configuration. */
export async function startDockerRegistry(storage, { tls, auth } = {}) {
  const port = await freePort()
  const config = {
    version: 0.1,
    storage: { filesystem: { rootdirectory: storage } },
    http: { addr: `127.0.0.1:${port}`, tls },
    auth,
  }
  const cwd = scratch({ 'config.yml': JSON.stringify(config) })
  const server = startProcess('docker-registry', ['serve', 'config.yml'], { cwd })
  await server.listening(port)
  return { ...server, host: `127.0.0.1:${port}` }
}

/** Signs tokens that the registry checks. `grants(login, name)` says who may pull what; a wrong login gets a 401. */
export async function startTokenService({ cert, key }, logins, grants) {
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url')
  async function respond(request, response) {
    const form = new URLSearchParams(
      request.method === 'POST' ? await text(request) : request.url.split('?')[1],
    )
    const login =
      form.get('refresh_token') ?? atob(request.headers.authorization?.slice('Basic '.length) ?? '')
    if (login && !logins.includes(login)) return response.writeHead(401).end()
    const [type, name] = form.get('scope').split(':')
    const now = Math.floor(Date.now() / 1000)
    const access = grants(login, name) ? [{ type, name, actions: ['pull'] }] : []
    const head = { typ: 'JWT', alg: 'ES256', x5c: [new X509Certificate(cert).raw.toString('base64')] }
    const claims = {
      iss: 'test',
      aud: form.get('service'),
      nbf: now - 60,
      exp: now + 3600,
      jti: randomUUID(),
      access,
    }
    const signed = `${encode(head)}.${encode(claims)}`
    const signature = sign('sha256', Buffer.from(signed), {
      key: createPrivateKey(key),
      dsaEncoding: 'ieee-p1363',
    })
    const field = request.method === 'POST' ? 'access_token' : 'token'
    response.end(JSON.stringify({ [field]: `${signed}.${signature.toString('base64url')}` }))
  }
  const server = await listen(https.createServer({ cert, key }, respond))
  return { ...server, realm: `https://127.0.0.1:${server.port}/token` }
}
