// One table of requests, through every way that a request can take, with curl as the oracle.
import http from 'node:http'
import http2 from 'node:http2'
import https from 'node:https'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import tls from 'node:tls'
import zlib from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { scratch } from '../support/scratch.js'
import { makeCertificates } from '../support/servers/certificates.js'
import { pipeTo, UNKNOWN_HOST } from '../support/servers/loopback.js'
import { runToEnd } from '../support/servers/process.js'
import { expectInProcess } from '../support/servers/verdicts.js'

const cwd = scratch({ upload: 'a=b' })
const asBytes = (value) => Buffer.from(value).toString('latin1')

/** The query says what to answer. Without a `to` or `raw`, the body is what was asked. */
async function answer(request, response) {
  const { pathname, searchParams: query } = new URL(request.url, 'http://unused')
  if (query.has('raw')) return request.socket.end(query.get('raw'))
  const cookies = request.headers.cookie?.split('; ').sort()
  // curl writes its escapes in lower case.
  const seen = [request.method, decodeURI(pathname), cookies, await text(request)].join('|')
  response.statusCode = Number(query.get('status') ?? (query.has('to') ? 302 : 200))
  response.setHeader('set-cookie', query.getAll('cookie'))
  if (query.has('to')) response.setHeader('location', asBytes(query.get('to')))
  if (query.has('note')) response.setHeader('x-note', query.getAll('note').map(asBytes))
  if (query.has('gzip')) response.setHeader('content-encoding', 'gzip')
  response.end(query.has('gzip') ? zlib.gzipSync(seen) : Buffer.from(seen))
}

const at = (where, query) =>
  `${where}?${new URLSearchParams(Object.entries(query).flatMap(([name, all]) => [all].flat().map((one) => [name, one])))}`
const go = (to, more) => at('/a/go', { to, ...more })
const raw = (start, rest = 'Content-Length: 2\r\n\r\nok') => at('/', { raw: `${start}\r\n${rest}` })

const GET = ['', []]
const POST = [", body='a=b'", ['--data', 'a=b']]
const PUT = [", requestMethod='PUT', body='a=b'", ['--upload-file', 'upload']]
const HEAD = [", requestMethod='HEAD'", ['--head', '--output', '/dev/null']]
const GZIP = [", header('Accept-Encoding', 'gzip')", ['--compressed']]

const REQUESTS = [
  ...[200, 204, 304, 404, 503].map((status) => [`the status ${status}`, at('/', { status }), GET]),
  ['a header that repeats', at('/', { note: ['a', 'b'] }), GET],
  ['a compressed body', at('/', { gzip: 1 }), GZIP],
  ['HEAD of a compressed body', at('/', { gzip: 1 }), HEAD],
  ...['/café/日本', '/caf%C3%A9', '../b/c', 'next#part', '/a b'].map((to) => [
    `a redirect to ${to}`,
    go(to),
    GET,
  ]),
  ...[301, 302, 303, 307, 308].flatMap((status) =>
    Object.entries({ POST, PUT, HEAD }).map(([name, how]) => [
      `${name} and ${status}`,
      go('/b', { status }),
      how,
    ]),
  ),
  ...[
    ['s=1; Path=/', 't=a=b; path=/b; HttpOnly'],
    ['here=1', 'there=1; Path=/bb'],
    ['s=1; Path=/; Domain=elsewhere.test'],
    [
      's=1; Path=/; Max-Age=0',
      't=1; Path=/; Expires=Thu, 01 Jan 1970 00:00:01 GMT',
      'u=1; Path=/; Max-Age=60',
    ],
  ].map((cookie) => [`the cookies ${cookie.join(' and ')}`, go('/b/c', { cookie }), GET]),
  ['a cookie for its own folder', go('/a/b', { cookie: 's=1' }), GET],
  [
    'cookies along a chain',
    go(go('/a/b', { cookie: ['s=2', 't=; Max-Age=0'] }), { cookie: ['s=1', 't=1', 'u=1'] }),
    GET,
  ],
]

const BYTES = [
  ['HTTP/1.0 to the end of the connection', raw('HTTP/1.0 200 OK', '\r\nok'), GET],
  ['no reason phrase', raw('HTTP/1.1 200'), GET],
  ['chunks', raw('HTTP/1.1 200 OK', 'Transfer-Encoding: chunked\r\n\r\n1\r\no\r\n1\r\nk\r\n0\r\n\r\n'), GET],
  ['an interim answer', raw('HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 200 OK'), GET],
  ['a body that breaks off', raw('HTTP/1.1 200 OK', 'Content-Length: 9\r\n\r\nok'), GET],
  ...['RTSP/1.0 200 OK', 'ICE/1.0 200 OK', 'HTTP/1.1 000 None', 'HTTP/1.1 099 Low', 'SSH-2.0'].map((line) => [
    line,
    raw(line),
    GET,
  ]),
]

describeWith(['curl', 'openssl'], 'every path of a request', () => {
  const servers = {}
  const onSocket = http.createServer(answer)
  let pair
  beforeAll(async () => {
    pair = await makeCertificates(cwd)
    const tunnel = (_, socket) =>
      socket.write('HTTP/1.1 200 OK\r\n\r\n', () => pipeTo(servers.secure.port, socket))
    servers.plain = await listen(http.createServer(answer).on('connect', tunnel))
    servers.secure = await listen(https.createServer(pair('server'), answer))
    servers.h2c = await listen(http2.createServer(answer))
    servers.h2 = await listen(http2.createSecureServer(pair('server'), answer))
    await new Promise((resolve) => onSocket.listen(path.join(cwd, 'web.sock'), resolve))
  })
  afterAll(() => Promise.all([onSocket, ...Object.values(servers)].map((server) => server.close())))

  const secureUrl = (name) => `https://localhost:${servers[name].port}`
  const PATHS = {
    'plain HTTP': () => ({ base: servers.plain.url }),
    'a Unix socket': () => ({
      base: 'http://localhost',
      more: ", socketPath='web.sock'",
      flags: ['--unix-socket', 'web.sock'],
    }),
    TLS: () => ({ base: secureUrl('secure'), more: ", ca='ca.pem'", flags: ['--cacert', 'ca.pem'] }),
    'a proxy': () => ({ base: 'http://app.service.test', proxy: servers.plain.url }),
    'a tunnel': () => ({
      base: `https://${UNKNOWN_HOST}`,
      more: ', insecure=true',
      flags: ['-k'],
      proxy: servers.plain.url,
    }),
    'HTTP/2 over TLS': () => ({
      base: secureUrl('h2'),
      more: ", ca='ca.pem'",
      flags: ['--cacert', 'ca.pem'],
    }),
    'HTTP/2 without TLS': () => ({ base: servers.h2c.url, more: ', http2=true', oracle: servers.plain.url }),
  }

  /** Undefined where curl fails. */
  async function askCurl(url, flags, proxy = '') {
    const common = ['-qsL', '--cookie', '', '--proxy', proxy, '--write-out', '\n%{http_code}\n%{header_json}']
    const run = await runToEnd('curl', [...common, ...flags, url], { cwd, env: {} }).catch(() => undefined)
    if (!run) return undefined
    const [body, status, ...headers] = run.stdout.split('\n')
    return { status: Number(status), body, note: JSON.parse(headers.join(''))['x-note']?.join(', ') }
  }

  describe.each(Object.keys(PATHS))('%s', (name) => {
    const rows = name.startsWith('HTTP/2') ? REQUESTS : [...REQUESTS, ...BYTES]
    it.each(rows)('agrees with curl on %s', async (_, target, [options, ownFlags]) => {
      const { base, more = '', flags = [], proxy, oracle = base } = PATHS[name]()
      const expected = await askCurl(oracle + target, [...flags, ...ownFlags], proxy)
      const env = { http_proxy: proxy, https_proxy: proxy }
      const call = `target${options}${more}`
      const ask = (source) =>
        evaluate(source, { workingDirectory: cwd, env, properties: { target: base + target } })

      const whole = await ask(`r = response(${call})\nseen: r.status > 0`)
      const { status, body, headers } = whole.result === 'true' ? JSON.parse(whole.values.r) : {}
      expect(status && { status, body, note: headers['x-note'] }, whole.reason).toEqual(expected)
      const isGood = expected?.status < 400
      expect((await ask(`http(${call}, matches='^')`)).result).toBe(String(isGood))
      const read = await ask(`body = read(url(${call}))\nseen: body != 'x'`)
      expect(read.result === 'true' ? read.values.body : undefined).toBe(isGood ? expected.body : undefined)
    })
  })

  it.each([
    ["http('DOWN', ca='ca.pem')", 'true?', 'from https to http is not followed'],
    ["not http('DOWN', ca='ca.pem', status='2xx')", 'true?', 'is not followed'],
    ["http('DOWN', ca='ca.pem', status=302)", 'true', 'that is not followed'],
    ["http('DOWN', ca='ca.pem', followRedirects=false)", 'true', /answered 302$/],
    ["read(url('DOWN', ca='ca.pem')) != 'x'", 'error', 'from https to http is not followed'],
    ["not resourceexists(url('DOWN', ca='ca.pem'))", 'error', 'is not followed'],
    ["response('DOWN', ca='ca.pem').status < 400", 'true?', 'is not followed'],
    ['<resourceexists><url url="DOWN" ca="ca.pem"/></resourceexists>', 'true?', 'is not followed'],
  ])('with a redirect down to http, %s is %s', (condition, result, reason) =>
    expectInProcess(condition, result, reason, {
      cwd,
      words: { DOWN: secureUrl('secure') + go(servers.plain.url) },
    }),
  )

  it("keeps a cookie from another host, lets it replace the source's, and sends none for XML", async () => {
    const bodyOf = async (url, more = '') =>
      (await evaluate(`body = response('${url}'${more}).body`, { env: {} })).values.body
    const { url, port } = servers.plain
    const cookie = 's=1; Path=/'
    expect(await bodyOf(url + go(`http://localhost:${port}/b`, { cookie }))).toBe('GET|/b||')
    expect(await bodyOf(url + go('/b', { cookie }), ", header('Cookie', 's=0; t=0')")).toBe('GET|/b|s=1,t=0|')
    const xml = `<http url="${url}${go('/b', { cookie }).replace('&', '&amp;')}" contains="/b||"/>`
    await expectInProcess(xml, 'true', 'the body has')
  })

  describe.each(['TLSv1.2', 'TLSv1.3'])(
    'a server that demands a client certificate, with %s',
    (maxVersion) => {
      it.each([
        "http('https://HOST', ca='ca.pem')",
        "http('https://HOST', ca='ca.pem', http2=true)",
        "resourceexists(url('https://HOST', ca='ca.pem'))",
        "grpc('grpcs://HOST', ca='ca.pem')",
        "redis('rediss://HOST', ca='ca.pem')",
        "amqp('amqps://HOST', ca='ca.pem')",
        "kafka('HOST', ca='ca.pem')",
      ])('is named by %s', async (condition) => {
        const options = {
          ...pair('server'),
          maxVersion,
          requestCert: true,
          ALPNProtocols: ['h2', 'http/1.1'],
        }
        // One sends an alert, and one hangs up after the handshake.
        for (const rejectUnauthorized of [true, false]) {
          const server = await listen(
            tls.createServer({ ...options, rejectUnauthorized }, (socket) => socket.destroy()),
          )
          onTestFinished(server.close)
          const words = { HOST: `localhost:${server.port}` }
          await expectInProcess(condition, 'false', /client certificate.*cert and key/, { cwd, words })
        }
      })
    },
  )

  it('blames no client certificate where none was asked for', async () => {
    const server = await listen(tls.createServer(pair('server'), (socket) => socket.destroy()))
    onTestFinished(server.close)
    await expectInProcess(
      `http('https://localhost:${server.port}', ca='ca.pem')`,
      'false',
      /complete answer$/,
      { cwd },
    )
  })
})
