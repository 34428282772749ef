import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { makeCertificates } from '../support/servers/certificates.js'
import { NOT_SERVING, SERVING, startGrpc, UNKNOWN } from '../support/servers/grpc.js'
import { expectVerdict, itGivesInProcess } from '../support/servers/verdicts.js'
import { freePort } from '../support/listen.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { startAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

describeWith(['openssl'], 'grpc', () => {
  const cwd = scratch()
  const longName = 'shop.'.repeat(30)
  const states = {
    '': SERVING,
    'shop.Orders': SERVING,
    'shop.Stock': NOT_SERVING,
    'shop.New': UNKNOWN,
    [longName]: SERVING,
  }
  const servers = {}
  beforeAll(async () => {
    const pair = await makeCertificates(cwd)
    servers.PLAIN = await startGrpc({ states })
    servers.SECURE = await startGrpc({ states, tls: pair('self') })
    servers.GUARDED = await startGrpc({ states, token: 'Bearer sesame-1234' })
    servers.BARE = await startGrpc({})
  })
  afterAll(() => Object.values(servers).forEach(({ stop }) => stop()))

  it('is false before start-up and while NOT_SERVING, and true after', async () => {
    const [port, health] = [await freePort(), { '': NOT_SERVING }]
    const waiter = startAction({ condition: `grpc('localhost:${port}')`, wait: '50s' })
    await waiter.logged(/refused the connection/)
    onTestFinished((await startGrpc({ states: health, port })).stop)
    await waiter.logged(/reports NOT_SERVING/)
    health[''] = SERVING
    expect((await waiter.done).result).toBe('true')
  })

  itGivesInProcess(
    [
      ["grpc('grpc://PLAIN')", 'true', 'reports SERVING'],
      ['<grpc url="http://PLAIN" service="shop.Orders"/>', 'true', "reports SERVING for 'shop.Orders'"],
      [`grpc('PLAIN', '${longName}')`, 'true', 'reports SERVING'],
      ["grpc('PLAIN', service='shop.Stock')", 'false', 'reports NOT_SERVING'],
      ["grpc('PLAIN', service='shop.New')", 'false', 'reports UNKNOWN'],
      ["grpc('PLAIN', service='shop.Gone')", 'false', 'does not know the service'],
      ["not grpc('PLAIN', service='shop.Gone')", 'true?', 'does not know the service'],
      ["not grpc('GUARDED')", 'true?', 'status 16'],
      ["not grpc('PLAIN', service='shop.Stock')", 'true', 'NOT_SERVING'],
      ["grpc('BARE')", 'false', 'has no health service'],
      ["grpc('GUARDED')", 'false', "status 16: 'who is it?'"],
      ["grpc('GUARDED', header('Authorization', 'Bearer sesame-1234'))", 'true', 'SERVING'],
      ["grpc('grpcs://SECURE')", 'false', /self-signed.* ca.* insecure/],
      ["grpc('grpcs://SECURE', ca='self.pem')", 'true', 'SERVING'],
      ["grpc('https://SECURE', insecure=true)", 'true', 'SERVING'],
      ["grpc('grpc://SECURE')", 'false', /closed the connection|not as a gRPC/],
      ["grpc('grpc://PLAIN/shop.Orders')", 'error', 'name the service with service='],
    ],
    () => ({
      cwd,
      words: Object.fromEntries(
        Object.entries(servers).map(([name, { port }]) => [name, `localhost:${port}`]),
      ),
    }),
  )

  itWithIpv6('finds localhost on ::1 alone', async () => {
    const { port, stop } = await startGrpc({ states, host: '[::1]' })
    onTestFinished(stop)
    await expectVerdict(`grpc('localhost:${port}') and grpc('[::1]:${port}')`, 'true', /./)
  })
})
