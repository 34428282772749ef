import http from 'node:http'
import net from 'node:net'
import path from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { expectVerdict } from '../support/servers/verdicts.js'
import { freePort, listen } from '../support/listen.js'
import { itWithIpv6 } from '../support/needs.js'
import { runAction, startAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

async function serve(server, where) {
  const listening = await listen(server, where)
  onTestFinished(listening.close)
  return listening
}
const serveHttp = (answer, where) => serve(http.createServer(answer), where)
const ok = (_, response) => response.end('{"status": "UP"}')

describe('socket and http', () => {
  async function findLocalhostOn(host) {
    const { port } = await serveHttp(ok, { host })
    const url = `'http://localhost:${port}'`
    await expectVerdict(
      `socket('localhost', ${port}) and http(${url}) and read(url(${url})) != ''`,
      'true',
      /./,
    )
  }
  it('find localhost on 127.0.0.1 alone', () => findLocalhostOn('127.0.0.1'))
  itWithIpv6('find localhost on ::1 alone', () => findLocalhostOn('::1'))

  it('wait for a Unix socket', async () => {
    const cwd = scratch()
    const waiter = startAction({ condition: '<socket path="app.sock"/>', wait: '50s' }, { cwd })
    await waiter.logged(/app.sock is not there/)
    const server = net.createServer().listen(path.join(cwd, 'app.sock'))
    onTestFinished(() => void server.close())
    expect((await waiter.done).reason).toContain('app.sock accepts connections')
  })

  it.each([
    ["socket('localhost')", "as in socket('localhost:5432')"],
    ["socket('localhost', 80, path='a.sock')", 'not both'],
    [`socket(path='${'deep/'.repeat(30)}a.sock')`, 'longer than'],
  ])('%s ends a wait at once', (condition, reason) =>
    expectVerdict({ condition, wait: '5m' }, 'error', reason),
  )

  it('wait for a shutdown', async () => {
    const { port, close } = await serve(net.createServer())
    const waiter = startAction({ condition: `not socket('localhost', ${port})`, wait: '50s' })
    await waiter.logged(/accepts connections/)
    await close()
    expect((await waiter.done).result).toBe('true')
  })

  it('go from a refusal through an error page to the wanted JSON', async () => {
    const port = await freePort()
    const waiter = startAction({
      condition: `json(url('http://localhost:${port}')).status == 'UP'`,
      wait: '50s',
    })
    await waiter.logged(/refused the connection/)
    let status = 503
    await serveHttp((request, response) => ok(request, response.writeHead(status)), { port })
    await waiter.logged(/answered 503/)
    status = 200
    expect((await waiter.done).result).toBe('true')
  })

  it('count stable-for from the restart of a service', async () => {
    const first = await serveHttp(ok)
    const waiter = startAction({ condition: `http('${first.url}')`, wait: '50s', 'stable-for': '4s' })
    await waiter.logged(/to stay true/)
    await first.close()
    await waiter.logged(/refused the connection/)
    const restartedAt = performance.now()
    await serveHttp(ok, { port: first.port })
    expect((await waiter.done).result).toBe('true')
    expect(performance.now() - restartedAt).toBeGreaterThanOrEqual(4000)
  })

  it('await fifty services at once', async () => {
    let isReady = false
    const asked = new Set()
    const answer = (request, response) => {
      isReady ||= asked.add(request.headers.host).size === 50
      response.writeHead(isReady ? 200 : 503).end()
    }
    const servers = await Promise.all(Array.from({ length: 50 }, () => serveHttp(answer)))
    const condition = servers.map(({ url }, index) => `s${index}: http('${url}')`).join('\n')
    expect(await runAction({ condition, wait: '50s' })).toMatchObject({ result: 'true', stderr: '' })
  })

  it('leave no connection of an earlier attempt open', async () => {
    const open = new Set()
    let [requests, most] = [0, 0]
    const server = http.createServer(({ socket }, response) => {
      most = Math.max(most, open.add(socket.on('close', () => open.delete(socket))).size)
      response.writeHead(++requests < 60 ? 503 : 200).write('an endless body')
    })
    const { url } = await serve(server)
    await expectVerdict({ condition: `http('${url}')`, wait: '50s', interval: '5ms' }, 'true', 'answered 200')
    expect(most).toBeLessThan(10)
  })
})

describe('a slow server', () => {
  it('passes where it takes 5 s to answer, with a wait and without', async () => {
    const { url } = await serveHttp((request, response) => setTimeout(ok, 5000, request, response))
    const condition = `http('${url}')`
    const runs = await Promise.all([runAction(condition), runAction({ condition, wait: '50s' })])
    expect(runs).toMatchObject([{ result: 'true' }, { result: 'true' }])
  })

  it('does not lose a long wait to one lost request', async () => {
    let requests = 0
    const { url } = await serveHttp((request, response) => ++requests > 1 && ok(request, response))
    await expectVerdict({ condition: `http('${url}')`, wait: '5m' }, 'true', 'answered 200')
  })

  it('does not lose a long wait to a body that stalls', async () => {
    let requests = 0
    const { url } = await serveHttp((request, response) =>
      ++requests > 1 ? ok(request, response) : response.write('{'),
    )
    await expectVerdict({ condition: `json(url('${url}')).status == 'UP'`, wait: '5m' }, 'true', /./)
  })
})

describe('every probe', () => {
  const checklist = (port) =>
    Object.entries({
      http: 'http',
      postgres: 'postgres',
      mysql: 'mysql',
      redis: 'redis',
      amqp: 'amqp',
      kafka: 'kafka',
      mongodb: 'mongodb',
      grpc: 'grpc',
      certificate: 'tls',
    })
      .map(([name, scheme]) => `${name}: ${name}('${scheme}://localhost:${port}')`)
      .join('\n')
  const expectAllFalse = ({ result, outputs }) => {
    expect(result).toBe('false')
    expect(JSON.parse(outputs.failed)).toHaveLength(9)
  }

  it('ends with the wait where the server hangs', async () => {
    const { port } = await serve(net.createServer())
    const run = await runAction({ condition: checklist(port), wait: '2s' })
    expectAllFalse(run)
    expect(run.outputs['timed-out']).toBe('true')
  })

  it.each([
    ['closes at once', (socket) => socket.end()],
    ['resets', (socket) => socket.resetAndDestroy()],
    ['is of another kind', (socket) => socket.write('SSH-2.0-OpenSSH_9.2\r\n')],
  ])('is false where the server %s', async (_, greet) => {
    const { port } = await serve(net.createServer(greet))
    const run = await runAction(checklist(port))
    expectAllFalse(run)
    expect(run.log).not.toMatch(/failed with|no answer/)
  })
})
