import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import os from 'node:os'
import path from 'node:path'
import { freePort, listen } from '../support/listen.js'
import { findProgram } from '../support/needs.js'
import { runAction } from '../support/run.js'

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

/** A folder to stand as PATH, which holds these programs and no others. */
function folderOfPrograms(folder, programs) {
  fs.mkdirSync(folder)
  for (const name of programs) fs.symlinkSync(findProgram(name), path.join(folder, name))
  return folder
}

/** The files, the server and the variables that the cases refer to, with those of `wanted` that are installed. */
export async function setUpStage(wanted) {
  const tools = wanted.filter((name) => findProgram(name))
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-conformance-')))
  const workspace = path.join(folder, 'workspace')
  execFileSync('bash', [path.join(import.meta.dirname, 'make-workspace'), workspace, ...tools])
  const server = await listen(http.createServer(answer))
  // A home of its own, since Ant takes in the jars in ~/.ant/lib.
  const env = { TZ: 'UTC', LC_ALL: 'C.UTF-8', DEMO_VAR: 'demo value', HOME: folder }
  // Dates follow the zone of the process, whatever variables an evaluation is given.
  process.env.TZ = env.TZ
  const programs = tools.includes('ant')
    ? { PATH: process.env.PATH, JAVA_HOME: process.env.JAVA_HOME, ANT_HOME: process.env.ANT_HOME }
    : { PATH: folderOfPrograms(path.join(folder, 'bin'), ['sh', ...tools]) }
  return {
    folder,
    workspace,
    env: { ...env, ...programs },
    properties: { base: server.url, port: server.port, closed: await freePort() },
    async close() {
      await server.close()
      fs.rmSync(folder, { recursive: true })
    },
  }
}

/** Asks the `evaluate` of the sources or of the bundle, in this process. */
export const askLibrary =
  (evaluate) =>
  async (xml, { workspace, env, properties }) => {
    const { result, reason } = await evaluate(xml, { workingDirectory: workspace, env, properties })
    return { verdict: result, reason }
  }

/** The action's verdict on a case, where the exit status and the annotation agree with it. */
export async function askAction(xml, { workspace, env, properties }) {
  const lines = Object.entries(properties).map((pair) => pair.join('='))
  const inputs = { condition: xml, properties: lines.join('\n'), 'fail-on-false': false }
  const { result, reason, status, errors, log } = await runAction(inputs, { cwd: workspace, env })
  const failures = result === 'error' ? 1 : 0
  const isSound = result && status === failures && errors.length === failures
  return isSound ? { verdict: result, reason } : { verdict: 'crash', reason: log.slice(-500) }
}
