import net from 'node:net'
import { describe, expect, it, onTestFinished } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { startDockerProxy } from '../support/servers/loopback.js'
import { startProcess } from '../support/servers/process.js'
import { expectInProcess, expectVerdict } from '../support/servers/verdicts.js'
import { freePort, listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'

async function serve(greet, where) {
  const server = await listen(net.createServer(greet), where)
  onTestFinished(server.close)
  return { words: { HOST: `localhost:${server.port}` } }
}

describeWith(['memcached', 'nats-server', 'aiosmtpd'], 'the recipes for socket', () => {
  it.each([
    [
      'memcached',
      (port) => ['-l', '127.0.0.1', '-p', port, '-U', '0', '-u', 'nobody'],
      String.raw`send='version\r\n', expect='^VERSION'`,
    ],
    [
      'nats-server',
      (port) => ['-a', '127.0.0.1', '-p', port],
      String.raw`send='CONNECT {}\r\nPING\r\n', expect='PONG'`,
    ],
    ['aiosmtpd', (port) => ['-n', '-l', `127.0.0.1:${port}`], "expect='^220'"],
  ])('wait for %s', async (program, flags, recipe) => {
    const port = await freePort()
    const waiting = expectVerdict(
      { condition: `socket('localhost:${port}', ${recipe})`, wait: '50s' },
      'true',
      'matches',
    )
    const server = startProcess(program, flags(String(port)), { stopSignal: 'SIGKILL' })
    onTestFinished(server.stop)
    expect((await waiting).warnings).toEqual([])
  })
})

describeWith(['docker-proxy'], "socket, behind Docker's port forwarder", () => {
  it('is in doubt while nothing is behind it', async () => {
    const behind = await freePort()
    const proxy = await startDockerProxy(behind)
    onTestFinished(proxy.stop)
    const host = `localhost:${proxy.port}`
    // On a busy machine the forwarder may take longer to close than the condition watches.
    const strictly = async () => (await evaluate(`socket('${host}')`, { strict: true })).reason
    await expect.poll(strictly, { timeout: 50_000 }).toContain("Docker's port forwarder")
    await expectInProcess(`socket('${host}', expect='')`, 'true', 'accepts connections')
    await expectInProcess(`socket('${host}', expect='.')`, 'false', 'closed the connection without an answer')
    await serve(undefined, { port: behind })
    await expectInProcess(`socket('${host}')`, 'true', /accepts connections$/, { strict: true })
  })
})

describe('socket', () => {
  it('has no doubt about a server that speaks before it closes', async () =>
    expectInProcess(
      "socket('HOST')",
      'true',
      /accepts connections$/,
      await serve((socket) => socket.end('bye')),
    ))

  it('sends line ends and backslashes, and finds an answer that comes in pieces', async () => {
    const echo = (socket) =>
      socket.on('data', (bytes) =>
        socket.write('got ', () => setTimeout(() => socket.write(bytes.toString('hex')), 20)),
      )
    const condition = String.raw`socket('HOST', send='a\r\n\\n\x', expect='^[[:alpha:]]+ 610d0a5c6e5c78$', readTimeout=50000)`
    await expectInProcess(condition, 'true', 'matches', await serve(echo))
  })

  it('shows a wrong answer, although the server stays', async () => {
    const setting = await serve((socket) => socket.write('421 busy\r\n'))
    const report = await expectInProcess(
      "socket('HOST', expect='^220')",
      'false',
      "nothing that matches '^220'",
      setting,
    )
    expect(JSON.stringify(report)).toContain('421 busy')
  })

  it('gives up on silence at the readTimeout', async () =>
    expectInProcess("socket('HOST', expect='.', readTimeout=50)", 'false', 'stays silent', await serve()))
})
