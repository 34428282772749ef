import http from 'node:http'
import https from 'node:https'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { proxyFor } from '../../src/net/proxy.ts'
import { makeCertificates } from '../support/servers/certificates.js'
import { pipeTo, UNKNOWN_HOST } from '../support/servers/loopback.js'
import { prepareTinyproxy } from '../support/servers/tinyproxy.js'
import { expectVerdict } from '../support/servers/verdicts.js'
import { freePort, listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { scratch } from '../support/scratch.js'

describe("the runner's proxy rule", () => {
  const both = { http_proxy: 'http://plain:1', https_proxy: 'http://secure:2' }
  it.each([
    ['http://a.test', both, 'plain:1'],
    ['https://a.test', both, 'secure:2'],
    ['https://a.test', { http_proxy: 'http://plain:1' }, undefined],
    ['http://a.test', { HTTP_PROXY: 'upper:3' }, 'upper:3'],
    ['http://a.test', { ...both, HTTP_PROXY: 'upper:3' }, 'plain:1'],
    ...['localhost', 'app.localhost', '127.0.0.1', '127.9.9.9', '[::1]', '0.0.0.0'].map((host) => [
      `http://${host}`,
      both,
      undefined,
    ]),
    ['http://127.0.0.1.test', both, 'plain:1'],
    ['http://a.test', { ...both, no_proxy: '*' }, undefined],
    ['http://b.a.test', { ...both, NO_PROXY: 'x.test, A.test' }, undefined],
    ['http://ba.test', { ...both, no_proxy: 'a.test' }, 'plain:1'],
    ['http://b.a.test', { ...both, no_proxy: '.a.test' }, undefined],
    ['http://a.test', { ...both, no_proxy: '.a.test,' }, 'plain:1'],
    ['https://a.test', { ...both, no_proxy: 'a.test:443' }, undefined],
    ['http://a.test:8080', { ...both, no_proxy: 'a.test:80' }, 'plain:1'],
    ['http://[fd00::1]:81', { ...both, no_proxy: 'fd00::1' }, undefined],
  ])('%s with %j goes through %s', (url, env, host) => {
    expect(proxyFor(new URL(url), env)?.url.host).toBe(host)
  })

  it('refuses a proxy that is not HTTP, without showing it', () => {
    const env = { http_proxy: 'socks5://me:secret@p:1' }
    expect(() => proxyFor(new URL('http://a.test'), env)).toThrow(/^the variable http_proxy is not an http/)
  })
})

describeWith(['tinyproxy', 'openssl'], 'through tinyproxy', () => {
  const cwd = scratch()
  const stops = []
  let origin, open, guarded
  beforeAll(async () => {
    const answer = (request, response) => response.end(`via ${request.headers.via ?? 'nothing'}`)
    const secure = await listen(https.createServer((await makeCertificates(cwd))('server'), answer))
    const tunnel = (_, socket) => socket.write('HTTP/1.1 200 OK\r\n\r\n', () => pipeTo(secure.port, socket))
    origin = await listen(http.createServer(answer).on('connect', tunnel))
    stops.push(secure.close, origin.close)
    const start = async (login) => {
      const { port, start } = await prepareTinyproxy({ upstreamPort: origin.port, login })
      const server = start()
      stops.push(server.stop)
      await server.listening(port)
      return `127.0.0.1:${port}`
    }
    ;[open, guarded] = [await start(), await start(['me', 'sesame-1234'])]
  })
  afterAll(() => Promise.all(stops.map((stop) => stop())))

  const plain = `http('http://${UNKNOWN_HOST}/', contains='tinyproxy')`
  const secure = `http('https://${UNKNOWN_HOST}/', ca='ca.pem', contains='via nothing')`
  const through = (proxy, more) => ({ cwd, env: { http_proxy: proxy, HTTPS_PROXY: proxy, ...more } })

  it.each([
    [plain, 'answered 200 through the proxy 127.0.0.1'],
    [secure, 'answered 200'],
    [`certificate('https://${UNKNOWN_HOST}', ca='ca.pem')`, 'trusted'],
    [`contains(read(url('http://${UNKNOWN_HOST}/')), 'tinyproxy')`, 'tinyproxy'],
  ])('%s reaches a host that only the proxy knows', (condition, reason) =>
    expectVerdict(condition, 'true', reason, through(`http://${open}`)),
  )

  it('leaves out what no_proxy names', () =>
    expectVerdict(plain, 'false', 'does not resolve', through(open, { no_proxy: 'service.test' })))

  it('never takes loopback through the proxy', () =>
    expectVerdict(
      `http('http://localhost:${origin.port}', contains='via nothing')`,
      'true',
      /answered 200,/,
      through(open),
    ))

  it.each([plain, secure])('%s logs in to the proxy, and shows no password', async (condition) => {
    const passed = await expectVerdict(
      condition,
      'true',
      'answered 200',
      through(`http://me:sesame-1234@${guarded}`),
    )
    expect(passed.everything).not.toContain('sesame')
    await expectVerdict(`not ${condition}`, 'error', /the proxy .* (407|credentials)/, through(guarded))
  })

  it('is an error, and not false, where the proxy is down', async () => {
    await expectVerdict(
      `not ${plain}`,
      'error',
      /the proxy .* refused the connection/,
      through(`127.0.0.1:${await freePort()}`),
    )
  })
})
