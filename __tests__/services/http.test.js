import http from 'node:http'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import zlib from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { UNKNOWN_HOST } from '../support/servers/loopback.js'
import { expectInProcess, expectVerdict, itGivesInProcess, itGives } from '../support/servers/verdicts.js'
import { freePort, listen } from '../support/listen.js'
import { scratch } from '../support/scratch.js'

const cwd = scratch({ 'a b.txt': 'on disk' })
const requests = []
const MEGABYTE = Buffer.alloc(2 ** 20, 'x')

function flood(response) {
  while (response.write(MEGABYTE));
  response.once('drain', () => flood(response))
}

async function answer(request, response) {
  const { pathname, searchParams } = new URL(request.url, 'http://unused')
  const [, route, argument] = pathname.split('/')
  const seen = {
    method: request.method,
    url: request.url,
    headers: request.headers,
    body: await text(request),
  }
  requests.push(seen)
  const routes = {
    status: () => response.writeHead(Number(argument)).end(),
    echo: () => response.end(JSON.stringify(seen)),
    picky: () => response.writeHead(seen.method === 'GET' && seen.headers.accept === '*/*' ? 200 : 404).end(),
    go: () => response.writeHead(Number(argument), { location: searchParams.get('to') }).end(),
    loop: () => response.writeHead(302, { location: '/loop' }).end(),
    events: () => response.write('data: rea', () => setTimeout(() => response.write('dy\n\n'), 50)),
    flood: () => flood(response),
    large: () =>
      response
        .writeHead(200, { connection: 'close' })
        .end(Buffer.concat([...Array(8).fill(MEGABYTE), Buffer.from('end')])),
    cut: () =>
      response.writeHead(200, { 'content-length': 100 }).write('half', () => request.socket.destroy()),
    latin: () =>
      response
        .writeHead(200, { 'content-type': 'text/plain; charset=ISO-8859-1' })
        .end(Buffer.from('prêt', 'latin1')),
    wide: () => response.end(Buffer.from('\ufeffprêt', 'utf16le')),
    zipped: () => response.writeHead(200, { 'content-encoding': 'gzip' }).end(zlib.gzipSync('all is UP')),
    hints: () => response.writeEarlyHints({ link: '</a.css>; rel=preload' }, () => response.end()),
    continue() {
      response.writeContinue()
      setTimeout(
        () => response.writeContinue() ?? response.end('HTTP/1.1 100 is only the body'),
        Number(argument),
      )
    },
    page: () => response.writeHead(seen.headers.accept.includes('text/html') ? 200 : 404).end('<html>'),
    broken: () => response.writeHead(503).end('{"db": "DOWN"}'),
    endless: () => response.writeHead(500).write('it goes on\n'),
    pieces() {
      const [first, second] = searchParams.getAll('piece')
      response.write(first, () => setTimeout(() => response.write(second), 20))
    },
    terse: () => request.socket.end('HTTP/1.1 200 OK\nServer: nc\n\nhello'),
    crowded: () => response.writeHead(200, { 'x-fill': 'x'.repeat(Number(argument)) }).end(),
    garbage: () => request.socket.end('SSH-2.0-OpenSSH\r\n'),
    health: () => response.end('{"status": "UP", "version": "1.4.0"}'),
  }
  routes[route || 'page']()
}

let server, other, closed
const onSocket = http.createServer(answer)
beforeAll(async () => {
  ;[server, other, closed] = [
    await listen(http.createServer(answer)),
    await listen(http.createServer(answer)),
    await freePort(),
  ]
  await new Promise((resolve) => onSocket.listen(path.join(cwd, 'web.sock'), resolve))
})
afterAll(() => Promise.all([server.close(), other.close(), onSocket.close()]))
const setting = () => ({ cwd, words: { BASE: server.url, CLOSED: `http://127.0.0.1:${closed}` } })
const requestTo = (url) => requests.find((request) => request.url === url)

describe('http', () => {
  itGivesInProcess(
    [
      ["http('BASE/picky')", 'true', /^http GET http:\S+\/picky answered 200$/],
      ["http('BASE/status/503')", 'false', 'answered 503, wanted below 400'],
      ["http('BASE/status/204', status='200, 204')", 'true', 'answered 204'],
      ["http('BASE/status/401', status=401)", 'true', 'answered 401'],
      ["http('BASE/status/304', status='2XX,400-404')", 'false', 'wanted 2xx or 400-404'],
      [
        '<http url="BASE/health" status="2xx" contains="UP" matches="1\\.\\d++"/>',
        'true',
        'the body matches',
      ],
      ["http('BASE/health', contains='DOWN')", 'false', "but the body does not have 'DOWN'"],
      ["http('BASE/health', contains='DOWN', matches='UP')", 'false', "does not have 'DOWN'"],
      ["http('BASE/health', matches='^UP')", 'false', "does not match '^UP'"],
      [
        "http('BASE/latin', contains='prêt') and http('BASE/wide', contains='prêt') and http('BASE/wide', matches='^prêt')",
        'true',
        /./,
      ],
      ["http('BASE/zipped', contains='is UP')", 'true', 'the body has'],
      [
        "http('BASE/large', contains='xend') and http('BASE/large', matches='end$')",
        'true?',
        'a longer word',
      ],
      ["http('BASE/hints', status=200)", 'true', 'answered 200'],
      ["http('BASE/events') and http('BASE/flood')", 'true', /./],
      ["http('BASE/events', contains='ready')", 'true', "has 'ready'"],
      [
        "http('BASE/events', contains='never', readTimeout=500)",
        'false',
        'silent for the readTimeout of 500ms',
      ],
      ["not http('BASE/flood', matches='y')", 'error', 'larger than the limit of 64 MiB'],
      ["http('BASE/cut', matches='half')", 'false', 'without a complete answer'],
      ["http('BASE/terse', contains='hello') and http('BASE/crowded/100000')", 'true', /./],
      ["http('BASE/crowded/300000')", 'false', 'more headers than the limit'],
      ["http('BASE/garbage')", 'false', 'not HTTP'],
      ["http('CLOSED')", 'false', 'refused the connection'],
      [`http('http://${UNKNOWN_HOST}')`, 'false', 'does not resolve'],
      ["http('BASE/loop')", 'error', 'redirects in a loop'],
      ["http('BASE/go/308?to=/status/500')", 'false', /answered 500 at http:\S+\/status\/500/],
      ["http('BASE/go/302?to=CLOSED/x')", 'false', /redirects to \S+\/x, which refused/],
      ["http('BASE/go/302?to=/status/500', followRedirects=false, status=302)", 'true', 'answered 302'],
      ["http('BASE/go/302?to=file:///', status='2xx')", 'false', 'answered 302'],
      [
        "http('http://docker/echo', socketPath='web.sock', contains='\"host\":\"docker\"')",
        'true',
        'answered 200',
      ],
      ["http('http://docker/', socketPath='none.sock')", 'false', 'the socket does not exist'],
    ],
    setting,
  )

  itGivesInProcess(
    [
      [
        "http('BASE/continue/0', contains='HTTP/1.1 100 is') and http('BASE/continue/30', status=200)",
        'true',
        /./,
      ],
      ["http('BASE/page', contains='<html>')", 'true', 'answered 200 once asked for text/html'],
      ["http('BASE/page', header('Accept', 'application/json'))", 'false', 'answered 404'],
      ["http('BASE')", 'true', 'once asked for text/html'],
      ["http('BASE/page')", 'true?', 'as a dev server has for any path'],
      ["http('BASE/page', header('Accept', 'text/html'))", 'true', /answered 200$/],
      ["http('BASE/page', status=404)", 'true', 'answered 404'],
      ["http('BASE/pieces?piece=un&piece=healthy.', contains='healthy')", 'true?', "'unhealthy'"],
      ["http('BASE/pieces?piece=UP&piece=DATING.', contains='UP')", 'true?', 'longer word'],
      ["http('BASE/pieces?piece=UP&piece=.', contains='UP')", 'true', "has 'UP'"],
      ["http('BASE/pieces?piece=unhealthy,&piece=healthy.', contains='healthy')", 'true', "has 'healthy'"],
    ],
    setting,
  )

  itGives([["http('BASE/zipped', contains='is UP', matches='[[:upper:]]{2}')", 'true', 'matches']], setting)

  it.each([
    ["http('BASE/broken')", 'false', '{"db": "DOWN"}'],
    ["http('BASE/endless')", 'false', 'it goes on'],
    ["http('BASE/health', contains='DOWN')", 'false', '{"status": "UP", "version": "1.4.0"}'],
    ["http('BASE/zipped', matches='DOWN')", 'false', 'all is UP'],
    ["json(url('BASE/broken')).db == 'UP'", 'error', '{"db": "DOWN"}'],
    ["read(url('BASE/endless')) == ''", 'error', 'it goes on'],
    ["resourceexists(url('BASE/broken'))", 'false', '{"db": "DOWN"}'],
  ])('%s shows the start of the body', async (condition, result, line) => {
    const { checks } = await expectInProcess(condition, result, /./, setting())
    expect(checks[0].evidence).toEqual([{ title: 'the start of the body', lines: [line] }])
  })

  describe('a mistake is an error, even where nothing listens', () => {
    itGivesInProcess(
      [
        ["not http('localhost:8080')", 'error', 'does not start with http:// or https://'],
        ["not http('ftp://localhost')", 'error', 'does not start with http:// or https://'],
        ["not http('http:///health')", 'error', 'names no host'],
        ["not http('http://localhost:eighty')", 'error', 'not a valid URL'],
        ["not http('CLOSED', status='ok')", 'error', 'not a list of statuses'],
        ["not http('CLOSED', status=200, errorsBeginAt=500)", 'error', 'not both'],
        ["not http('CLOSED', matches='(')", 'error', 'never closed'],
        ["not http('CLOSED', header('A: b', 'c'))", 'error', 'without a colon'],
        ["not http('CLOSED', header('Content-Length', '1'))", 'error', 'cannot be set'],
        ['<http url="CLOSED"><header name="A" value="b&#13;&#10;C: d"/></http>', 'error', 'holds a line end'],
      ],
      setting,
    )
  })

  it('warns where XML follows Ant in passing a URL that is not HTTP', async () => {
    const { warnings } = await expectVerdict('<http url="file:absent"/>', 'true', 'without looking')
    expect(warnings).toHaveLength(1)
  })

  it('sends headers and a body', async () => {
    const headers = "header('Host', 'app.test'), header('Accept', 'text/html'), header('X-Name', 'é')"
    await expectVerdict(`http('${server.url}/echo/post', body='{"a": "é"}', ${headers})`, 'true', 'POST')
    expect(requestTo('/echo/post')).toMatchObject({
      method: 'POST',
      body: '{"a": "é"}',
      headers: { host: 'app.test', accept: 'text/html', 'content-type': 'application/json', 'x-name': 'Ã©' },
    })
  })

  it.each([
    ['s3cr@t/wörd#1', 's3cr@t/wörd#1'],
    ['s3cr%40t%2Fw%C3%B6rd', 's3cr@t/wörd'],
    ['s3cr 100%', 's3cr 100%'],
  ])('sends the password %s, and shows it nowhere', async (written, password) => {
    const basic = Buffer.from(`me:${password}`).toString('base64')
    const url = `http://me:${written}@127.0.0.1:${server.port}/echo`
    const condition = `a: http('${url}', contains='${basic}')\nb: json(url('${url}')).headers.authorization == ''`
    const { outputs, everything } = await expectVerdict(condition, 'false', /./)
    expect(outputs.a).toBe('true')
    expect(everything).not.toContain('s3cr')
    expect(everything).not.toContain(basic)
  })

  it('hides the value of a header that authorises', async () => {
    const condition = `json(url('${server.url}/echo', header('Authorization', 'Bearer sesame-1234'))).headers.authorization == ''`
    expect((await expectVerdict(condition, 'false', '***')).everything).not.toContain('sesame')
  })

  it('keeps credentials through a redirect within the origin, and not to another', async () => {
    const from = (to) =>
      `http('http://me:sesame-1234@127.0.0.1:${server.port}/go/302?to=${to}', header('X-Pass', 'abcd-5678'), header('Cookie', 'a=b'))`
    await expectVerdict(`${from('/echo/near')} and ${from(`${other.url}/echo/far`)}`, 'true', /./)
    expect(Object.keys(requestTo('/echo/near').headers)).toEqual(
      expect.arrayContaining(['authorization', 'x-pass', 'cookie']),
    )
    expect(Object.keys(requestTo('/echo/far').headers).sort()).toEqual([
      'accept',
      'connection',
      'host',
      'user-agent',
    ])
  })
})

describe('url', () => {
  itGivesInProcess(
    [
      ["json(url('BASE/health')).status == 'UP'", 'true', /./],
      ["json(url('BASE/echo', requestMethod='PATCH', body='a=b')).body == 'a=b'", 'true', /./],
      ["json(url('http://docker/health', socketPath='web.sock')).status == 'UP'", 'true', /./],
      ["read(url('BASE/latin')) == 'prêt'", 'true', /./],
      ["read(url('BASE/zipped', header('Accept-Encoding', 'gzip'))) == 'all is UP'", 'true', /./],
      ["read(url('file:a%20b.txt')) == 'on disk'", 'true', /./],
      ["read(url('BASE/status/503')) != 'x'", 'error', /status\/503 answered 503/],
      ["read(url('CLOSED')) != 'x'", 'error', 'refused the connection'],
      ["read(url('BASE/cut')) != 'x'", 'error', 'without a complete answer'],
      ["read(url('BASE/flood')) != 'x'", 'error', 'larger than the limit'],
      ["read(url('ftp://localhost/a')) != 'x'", 'error', 'ftp: URLs are not supported'],
      ["read(url('jar:BASE/a.jar!/a')) != 'x'", 'error', 'is not supported'],
      ["read(url()) != 'x'", 'error', 'url needs a url'],
    ],
    setting,
  )
})
