import http from 'node:http'
import { afterAll, describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { freePort, listen } from '../support/listen.js'
import { expectInProcess, expectVerdict, itGivesInProcess } from '../support/servers/verdicts.js'

const links = {
  '/list': '</list?page=0>; rel="prev", </list?a=1,2>; title="a, b"; REL="last next"',
  '/bare': '</list>;rel=next',
  '/last': '</list>; rel="prev"; title="next", </list>; rel="next-archive"',
  '/empty': '</list>; rel="next"; results="false"',
}
let visits = 0
const server = await listen(
  http.createServer(({ url }, response) => {
    const [path] = url.split('?')
    if (links[path]) return response.writeHead(200, { link: links[path] }).end('[1]')
    if (path === '/article')
      return response.writeHead(200, { link: links['/bare'], 'content-type': 'text/html' }).end('<p>')
    if (path === '/late')
      return ++visits < 3 ? response.writeHead(502).end('<p>') : response.end('{"state":"up"}')
    if (path === '/binary')
      return response.end(Buffer.from([0x89, 0, 0, 0xff, 0xfe, 0xc3, 0x28, 0xff, 0xff, 0xff, 0xff]))
    const headers = {
      'Retry-After': '30',
      'X-Empty': '',
      'X-Name': Buffer.from('日本').toString('latin1'),
      'Set-Cookie': 'id=sesame-1234',
    }
    response.writeHead(503, headers).end(Buffer.from('{"state":"failed"}\r\n'))
  }),
)
afterAll(server.close)
const words = { BASE: server.url, CLOSED: `http://127.0.0.1:${await freePort()}` }

describe('response', () => {
  itGivesInProcess(
    [
      ["response('BASE').status == 503 and fromJSON(response('BASE').body).state == 'failed'", 'true', /./],
      ["response('BASE').status == 200", 'false', 'answered 503'],
      ['response(\'BASE\').body == \'{"state":"failed"}\'', 'true', /./],
      ["h = response('BASE').headers\nok: h['RETRY-after'] == 30 and h['retry-after'] > 4", 'true', /./],
      ["h = response('BASE').headers\nok: 'retry-after' in keys(h) and '30' in h.*", 'true', /./],
      ["response('BASE').headers['X-Name'] == '日本'", 'true', /./],
      ["response('BASE').headers['X-Empty'] != 'x'", 'true', /./],
      ["response('BASE').headers['X-Powered-By'] == null", 'true', /./],
      ["response('BASE').headers['X-Cache'] != 'MISS'", 'true?', 'is absent'],
      ["response('BASE').headers['Retry-Atfer'] != '1'", 'error', 'retry-after'],
      ["response('BASE').headers.constructor == null", 'true', /./],
      ["response('BASE/binary').status == 200", 'true', /./],
      ["response('BASE').stauts != 500", 'error', 'did you mean status'],
      ["response('BASE')", 'error', 'ask about its status'],
      ["r = response('BASE')\nok: r", 'error', 'ask about its status'],
      ["not response('CLOSED').status == 200", 'error', 'refused the connection'],
      ["response('file:a').status != 200", 'error', 'does not start with http://'],
      ['response(env.UNSET).status != 200', 'error', 'env.UNSET is not set'],
    ],
    () => ({ words }),
  )

  it('is asked again during a wait, even after a body that is no JSON', () =>
    expectInProcess("fromJSON(response('BASE/late').body).state == 'up'", 'true', /./, { words, wait: '1m' }))

  it('shows the body of a failure, and no cookie', async () => {
    const { log } = await expectVerdict(
      `r = response('${server.url}')\nup: r.status == 200\nc: r.headers['set-cookie'] == ''`,
      'false',
      '503',
    )
    expect(log).toContain('| {"state":"failed"}')
    expect(log.replace(/::add-mask::.*/g, '')).not.toContain('sesame')
  })

  it.each([
    ['404', 'r.status == 404', 'true'],
    [
      '{"headers": {"ETag": "a"}, "body": {"n": 1}}',
      "r.headers.ETAG == 'a' and fromJSON(r.body).n == 1",
      'true',
    ],
    ['fine', 'r.status != 404', 'error'],
    ['{"code": 404}', 'r.status != 404', 'error'],
  ])('can be assumed as %s', async (response, check, result) => {
    const report = await evaluate(`r = response('${words.CLOSED}')\nok: ${check}`, { assume: { response } })
    expect(report.result, report.reason).toBe(result)
  })
})

describe('a reply that names a next page', () => {
  itGivesInProcess(
    [
      ["count(json(url('BASE/list'))) == 1", 'true?', 'only the first page'],
      ["2 not in json(url('BASE/bare?per_page=100'))", 'true?', 'only the first page'],
      ["all = json(url('BASE/bare'))\nok: count(all) == 1", 'true?', 'only the first page'],
      ["not http('BASE/list', contains='2')", 'true?', 'only the first page'],
      ["http('BASE/list', contains='1') and resourceexists(url('BASE/list'))", 'true', /./],
      ["json(url('BASE/list?per_page=1'))[0] == json(url('BASE/list?page=1'))[0]", 'true', /./],
      ["json(url('BASE/last')) == json(url('BASE/empty'))", 'true', /./],
      ["read(url('BASE/article')) == '<p>' and response('BASE/list').body == '[1]'", 'true', /./],
    ],
    () => ({ words }),
  )
})
