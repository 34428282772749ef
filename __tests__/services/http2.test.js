import http2 from 'node:http2'
import https from 'node:https'
import http from 'node:http'
import net from 'node:net'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { makeCertificates } from '../support/servers/certificates.js'
import { startProcess } from '../support/servers/process.js'
import { itGivesInProcess, itGives } from '../support/servers/verdicts.js'
import { freePort, listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

async function answer(request, response) {
  const { httpVersion, method, headers, url } = request
  if (url === '/cut') return response.write('half', () => request.stream.session.destroy())
  if (url === '/reset')
    return response.write('half', () => request.stream.close(http2.constants.NGHTTP2_CANCEL))
  if (url === '/events') return response.write('data: ready\n\n')
  if (url === '/continue') for (const pause of [0, 30]) await sleep(pause, response.writeContinue())
  if (url === '/go') return response.writeHead(302, { location: '/' }).end()
  response.end(
    `${httpVersion} ${method} ${headers[':authority']} ${headers['x-name']} ${await text(request)}`,
  )
}

describeWith(['nghttpd', 'openssl'], 'HTTP/2', () => {
  const cwd = scratch({ 'health.json': '{"status": "UP"}' })
  const [words, stops] = [{}, []]
  beforeAll(async () => {
    const certificate = (await makeCertificates(cwd))('server')
    for (const [name, scheme, flags] of [
      ['NGHTTPD', 'http', ['--no-tls']],
      ['NGHTTPD_TLS', 'https', ['server.key', 'server.pem']],
    ]) {
      const port = await freePort()
      const server = startProcess('nghttpd', ['-a', '127.0.0.1', '-d', '.', String(port), ...flags], { cwd })
      stops.push(server.stop)
      await server.listening(port)
      words[name] = `${scheme}://localhost:${port}`
    }
    for (const [name, scheme, server] of [
      ['NODE', 'http', http2.createServer(answer)],
      ['NODE_TLS', 'https', http2.createSecureServer(certificate, answer)],
      ['BOTH', 'https', http2.createSecureServer({ ...certificate, allowHTTP1: true }, answer)],
      ['OLD', 'http', http.createServer(answer)],
      ['OLD_TLS', 'https', https.createServer(certificate, answer)],
    ]) {
      const { port, close } = await listen(server)
      stops.push(close)
      words[name] = `${scheme}://localhost:${port}`
    }
  })
  afterAll(() => Promise.all(stops.map((stop) => stop())))

  itGivesInProcess(
    [
      ["http('NGHTTPD/health.json', http2=true, contains='UP')", 'true', 'answered 200 over HTTP/2'],
      ["http('NGHTTPD/health.json')", 'true', 'over HTTP/2'],
      ["http('NGHTTPD/none', http2=true)", 'false', 'answered 404'],
      ["http('NGHTTPD/health.json', requestMethod='HEAD')", 'true', 'over HTTP/2'],
      ["http('NGHTTPD_TLS/health.json', ca='ca.pem')", 'true', 'over HTTP/2'],
      ["http('NGHTTPD_TLS/health.json', http2=true)", 'false', 'unknown issuer'],
      ["http('NODE/go', contains='2.0 GET')", 'true', 'over HTTP/2'],
      ["http('NODE_TLS', ca='ca.pem', contains='2.0 GET')", 'true', 'over HTTP/2'],
      [
        "http('NODE', body='é', header('Host', 'app.test'), header('X-Name', 'x'), contains='POST app.test x é')",
        'true',
        'POST',
      ],
      ["http('NODE/events', contains='ready')", 'true', 'ready'],
      ["http('NODE/events', contains='never', readTimeout=300)", 'false', 'silent for the readTimeout'],
      ["read(url('NODE/reset', http2=true)) != ''", 'error', 'without a complete answer'],
      ["read(url('NODE/cut', http2=true)) != ''", 'error', 'without a complete answer'],
      ["http('BOTH', ca='ca.pem', contains='1.1 GET')", 'true', 'answered 200,'],
      ["http('BOTH', ca='ca.pem', http2=true, contains='2.0 GET')", 'true', 'over HTTP/2'],
      ["http('OLD_TLS/continue', ca='ca.pem', contains='1.1 GET')", 'true', 'answered 200'],
      ["http('OLD', http2=true)", 'false', 'does not speak HTTP/2'],
      ["http('OLD_TLS', ca='ca.pem', http2=true)", 'false', 'does not speak HTTP/2'],
    ],
    () => ({ cwd, words }),
  )

  itGives([["json(url('NGHTTPD/health.json')).status == 'UP'", 'true', /./]], () => ({ cwd, words }))
})

it('reads an answer that was sent before the request, as by nc -l', async () => {
  const server = await listen(net.createServer((socket) => socket.resume().end('HTTP/1.1 200 OK\r\n\r\nup')))
  onTestFinished(server.close)
  expect(await runAction(`http('${server.url}', contains='up')`)).toMatchObject({ result: 'true' })
})
