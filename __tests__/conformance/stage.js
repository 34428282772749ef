import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import os from 'node:os'
import path from 'node:path'
import { freePort, listen } from '../support/listen.js'
import { runAction } from '../support/run.js'

const CASES = path.join(import.meta.dirname, 'cases')
export const ENVIRONMENT = { TZ: 'UTC', LC_ALL: 'C.UTF-8', DEMO_VAR: 'demo value' }

export const caseFiles = () => fs.readdirSync(CASES).map((name) => path.join(CASES, name))

/** A case is a line with Ant's verdict and an XML snippet whose last element is the condition. */
export function readCases(file) {
  return fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      const [, verdict, xml] = /^(?:(true|false|error) +)?(<.*)$/.exec(text) ?? []
      return xml ? [{ file, line: index + 1, verdict, xml }] : []
    })
}

function answer(request, response) {
  const [, route, argument] = request.url.split('/')
  const routes = {
    status: () => response.writeHead(Number(argument)).end(),
    to: () =>
      response.writeHead(302, { location: `http://${request.headers.host}/status/${argument}` }).end(),
    relative: () => response.writeHead(301, { location: `/status/${argument}` }).end(),
    redirect: () =>
      response.writeHead(Number(argument), { location: request.url.replace(/^\/redirect\/\d+/, '') }).end(),
    only: () => response.writeHead(request.method === argument ? 200 : 405).end(),
    slow: () => setTimeout(() => response.end('late'), 700),
    drop: () => request.socket.destroy(),
  }
  if (Object.hasOwn(routes, route)) routes[route]()
  else response.end('hello world\n')
}

/** The files and the server that the cases refer to. */
export async function setUpStage() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-conformance-')))
  const workspace = path.join(folder, 'workspace')
  execFileSync('bash', [path.join(import.meta.dirname, 'make-workspace'), workspace])
  const server = await listen(http.createServer(answer))
  return {
    folder,
    workspace,
    properties: { base: server.url, port: server.port, closed: await freePort() },
    async close() {
      await server.close()
      fs.rmSync(folder, { recursive: true })
    },
  }
}

/** The action's verdict on a case, where the exit status and the annotation agree with it. */
export async function askAction(xml, { workspace, properties }) {
  const lines = Object.entries(properties).map((pair) => pair.join('='))
  const inputs = { condition: xml, properties: lines.join('\n'), 'fail-on-false': false }
  const { result, reason, status, errors, log } = await runAction(inputs, {
    cwd: workspace,
    env: ENVIRONMENT,
  })
  const failures = result === 'error' ? 1 : 0
  const isSound = result && status === failures && errors.length === failures
  return isSound ? { verdict: result, reason } : { verdict: 'crash', reason: log.slice(-500) }
}
