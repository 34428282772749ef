// A mock registry for the real `npm audit`. The first segment of the URL path sets the severity of its one
// advisory.
import http from 'node:http'
import { afterAll } from 'vitest'
import { listen } from './listen.js'

const server = await listen(
  http.createServer(({ url, method }, response) => {
    const [, severity] = url.split('/')
    const body =
      method === 'POST'
        ? { lib: [{ id: severity.length, title: 'A flaw', severity, vulnerable_versions: '*' }] }
        : { name: 'lib', versions: { '1.0.0': { name: 'lib', version: '1.0.0' } } }
    if (severity === 'refuses') response.writeHead(403).end()
    else response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body))
  }),
)
afterAll(server.close)

const app = { name: 'app', dependencies: { lib: '1.0.0' } }
const lock = { lockfileVersion: 3, packages: { '': app, 'node_modules/lib': { version: '1.0.0' } } }

/** A project with one dependency. */
export const audited = (severity, files) => ({
  files: { 'package.json': JSON.stringify(app), 'package-lock.json': JSON.stringify(lock), ...files },
  env: { NPM_CONFIG_REGISTRY: `${server.url}/${severity}/`, NPM_CONFIG_UPDATE_NOTIFIER: 'false' },
})
