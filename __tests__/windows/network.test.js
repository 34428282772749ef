import http from 'node:http'
import net from 'node:net'
import { expect, it, onTestFinished } from 'vitest'
import { freePort, listen } from '../support/listen.js'
import { ROOT } from '../support/run.js'
import { describeOnWindows, windowsPath } from '../support/windows.js'
import { expectAll } from './checks.js'

async function serve(server) {
  const listening = await listen(server)
  onTestFinished(listening.close)
  return listening
}

describeOnWindows('the network on Windows', ({ runAction, runNode }) => {
  it('reaches sockets and web servers', async () => {
    const { port, url } = await serve(http.createServer((_, response) => response.end('{"status":"UP"}')))
    await expectAll(runAction, [
      `socket('127.0.0.1', ${port}) and socket('localhost', ${port})`,
      `http('${url}', contains='UP') and json(url('${url}')).status == 'UP'`,
    ])
  })

  it('tells a refused connection from one that is reset', async () => {
    const { url } = await serve(
      net.createServer((socket) => socket.on('data', () => socket.resetAndDestroy())),
    )
    const refused = await runAction(`socket('127.0.0.1', ${await freePort()})`)
    expect(refused).toMatchObject({ result: 'false', reason: expect.stringContaining('refused') })
    const reset = await runAction(`http('${url}')`)
    expect(reset).toMatchObject({ result: 'false', reason: expect.stringMatching(/reset|closed/) })
  })

  it('waits for a server that becomes ready, and gives up on one that does not', async () => {
    let asked = 0
    const { url } = await serve(
      http.createServer((_, response) => response.writeHead(++asked < 3 ? 503 : 200).end()),
    )
    const ready = await runAction({ condition: `http('${url}')`, wait: '4m' })
    expect(ready.outputs, ready.log).toMatchObject({ result: 'true', attempts: '3' })
    const never = await runAction({ condition: `http('${url}', status='204')`, wait: '1s' })
    expect(never).toMatchObject({ status: 1, outputs: { 'timed-out': 'true' } })
  })

  it('reaches a named pipe, from the library', async () => {
    const program = String.raw`
      const { evaluate } = await import(url.pathToFileURL(process.argv[1]))
      const pipe = '\\\\.\\pipe\\antgate-' + process.pid
      const ask = async () => (await evaluate('socket(path=pipe)', { properties: { pipe } })).result
      const before = await ask()
      await new Promise((resolve) => net.createServer().listen(pipe, resolve).unref())
      console.log(before, await ask())`
    const { log } = await runNode([
      '--input-type=module',
      '-e',
      program,
      windowsPath(`${ROOT}/dist/library.mjs`),
    ])
    expect(log).toBe('false true\n')
  })
})
