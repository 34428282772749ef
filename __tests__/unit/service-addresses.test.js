import net from 'node:net'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { Secrets } from '../../src/engine/state/secrets.ts'
import { serviceOf } from '../../src/net/protocols/service.ts'
import { UNKNOWN_HOST } from '../support/servers/loopback.js'
import { expectInProcess, itGivesInProcess } from '../support/servers/verdicts.js'
import { listen } from '../support/listen.js'

describe('reading an address', () => {
  const read = (url) =>
    serviceOf({ url }, ['postgres', 'mysql'], { project: { run: { secrets: new Secrets() } } })

  it.each([
    ['db', { servers: [{ host: 'db', port: undefined }] }],
    ['postgres:5432', { servers: [{ host: 'postgres', port: 5432 }] }],
    [
      '[::1]:5,b',
      {
        servers: [
          { host: '::1', port: 5 },
          { host: 'b', port: undefined },
        ],
      },
    ],
    ['postgres:///app', { servers: [{ host: 'localhost' }], database: 'app', password: undefined }],
    ['postgres://a:1/app?host=b', { servers: [{ host: 'b', port: 1 }] }],
    ['postgres://a:1,b:2/app?user=me@azure', { servers: [{ host: 'a' }, { host: 'b' }], user: 'me@azure' }],
    [
      'jdbc:mysql:loadbalance://a,b/app?password=x+y',
      { servers: [{ host: 'a' }, { host: 'b' }], password: 'x y' },
    ],
    ["host=a,b port=1,2 password='it\\'s'", { servers: [{ port: 1 }, { port: 2 }], password: "it's" }],
    ['Host=a;Password=b c;Database=d;', { password: 'b c', database: 'd', shown: 'a/d' }],
    ['me:p@/w@/app', { user: 'me', password: 'p@/w', database: 'app', shown: 'localhost/app' }],
  ])('%s', (url, service) => expect(read(url)).toMatchObject(service))

  it.each([
    ['', 'the url is empty'],
    ['5432', "'5432' is not a host"],
    ['${DB}', 'is not a host'],
    ['postgres:localhost', 'write // after postgres:'],
    ['mysql://localhost:eighty', 'is not a host'],
    ['localhost:99999', 'not between 1 and 65535'],
    ['host=a prot=1', 'did you mean port?'],
    ['host=a b', 'is not a host'],
  ])("'%s' is an error", (url, message) => expect(() => read(url)).toThrow(message))
})

describe('a mistake in an address is an error, also under not', () => {
  let server
  beforeAll(async () => (server = await listen(net.createServer((socket) => socket.end('other')))))
  afterAll(() => server.close())
  const setting = () => ({
    words: { PORT: server.port, HOST: `localhost:${server.port}`, BLANK: `a ${UNKNOWN_HOST}` },
  })

  itGivesInProcess(
    [
      ['not socket(env.UNSET, PORT)', 'error', 'env.UNSET is not set'],
      ["not socket('http://localhost', PORT)", 'error', 'leave out any scheme'],
      ["not socket('http://HOST')", 'error', 'leave out any scheme'],
      ["not socket('HOST', PORT)", 'error', 'is not a host'],
      ["not socket('BLANK', PORT)", 'error', 'is not a host'],
      ['<not><socket server="BLANK" port="PORT"/></not>', 'true?', 'is not a host'],
      ["socket('HOST', expect=env.UNSET)", 'error', 'env.UNSET is not set'],
      ["socket('HOST', expect='(')", 'error', 'never closed'],
      ["not isreachable('BLANK')", 'error', 'is not a host'],
      [`not http('http://${UNKNOWN_HOST}://HOST')`, 'error', 'is not a host'],
      [`not resourceexists(url('http://a,${UNKNOWN_HOST}:PORT'))`, 'error', 'is not a host'],
      [`not grpc('grpc://a,${UNKNOWN_HOST}:PORT')`, 'error', 'is not a host'],
      ["not postgres('postgres://BLANK:PORT')", 'error', 'is not a host'],
      ["not kafka('BLANK:PORT')", 'error', 'is not a host'],
      ["not mongodb('BLANK:PORT')", 'error', 'is not a host'],
      ["not postgres('http://HOST')", 'error', 'does not start with postgres://'],
      ["not postgres('postgres://HOST?sslmdoe=require')", 'error', 'did you mean sslmode?'],
      ["not postgres('postgres://HOST?target_session_attrs=writer')", 'error', 'not one of the targets'],
      ["not postgres('service=app port=PORT')", 'error', 'pg_service.conf is not read'],
      ["not kafka('SASL_SSL://HOST')", 'error', 'SASL'],
    ],
    setting,
  )

  it.each([
    ["postgres('host=localhost port=PORT password=sesame-1234')", 'false'],
    ["postgres('host=localhost port=PORT password=sesame-1234 sslmode=odd')", 'error'],
    ["postgres('port=PORT hsot=localhost password=sesame-1234')", 'error'],
    ["mysql('app:sesame-1234@tcp(HOST)/shop')", 'false'],
    ["redis('HOST,password=sesame-1234')", 'false'],
    ["false and postgres('Port=PORT;Password=sesame-1234')", 'false'],
  ])('%s shows no password', async (condition, result) =>
    expect(JSON.stringify(await expectInProcess(condition, result, /./, setting()))).not.toContain('sesame'),
  )
})
