import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { forwardTo } from '../support/servers/loopback.js'
import { prepareRabbitmq, RABBITMQ_PROGRAMS } from '../support/servers/rabbitmq.js'
import { expectVerdict, itGivesInProcess } from '../support/servers/verdicts.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { startAction } from '../support/run.js'

describeWith(RABBITMQ_PROGRAMS, 'amqp', () => {
  let rabbit, server
  beforeAll(async () => (rabbit = await prepareRabbitmq({ password: 'p@ss:word', vhost: 'shop/eu' })))
  afterAll(() => server?.stop())

  it(
    'is false before and during start-up behind an open port, and true after',
    { timeout: 240_000 },
    async () => {
      await expectVerdict(`amqp('amqp://localhost:${rabbit.port}')`, 'false', 'refused the connection')
      const docker = await forwardTo(rabbit.port)
      server = await rabbit.start()
      const waiter = startAction({
        condition: `amqp('amqp://app:p@ss:word@localhost:${docker.port}/shop%2Feu')`,
        wait: '230s',
      })
      await waiter.logged(/closed the connection/)
      await server.logged(/Server startup complete/)
      const { result, everything } = await waiter.done
      expect(result).toBe('true')
      expect(everything).not.toContain('ss:word')
      await docker.close()
    },
  )

  describe('once it serves', () => {
    itGivesInProcess(
      [
        ["amqp('amqp://HOST')", 'true', 'asks for a login'],
        ["amqp('amqp://app:p%40ss%3Aword@HOST/shop%2Feu')", 'true', 'accepts the login'],
        ['<amqp url="amqp://HOST/shop%2Feu" user="app" password="p@ss:word"/>', 'true', 'accepts the login'],
        ["amqp('amqp://app:wrong-one@HOST/shop%2Feu')", 'false', "did not accept the login: 'ACCESS_REFUSED"],
        ["amqp('amqp://app:p@ss:word@HOST/other')", 'false', "does not open the virtual host 'other'"],
        ["amqp('amqps://app:p@ss:word@SECURE/shop%2Feu', ca='ca.pem')", 'true', 'over TLS'],
        ["amqp('amqps://app:p@ss:word@SECURE/shop%2Feu', insecure=true)", 'true', 'over TLS'],
        ["amqp('HOST') and amqp('pyamqp://app:p@ss:word@HOST/shop%2Feu')", 'true', 'accepts the login'],
        ["amqp('amqp://app@HOST/shop%2Feu', password=env.UNSET)", 'false', 'did not accept the login'],
        ["amqp('amqps://app:p@ss:word@SECURE/shop%2Feu?verify=verify_none')", 'true', 'over TLS'],
        ["not amqp('amqp://app:wrong-one@HOST/shop%2Feu')", 'true?', 'refuses the login'],
        ["amqp('amqps://SECURE')", 'false', / ca.* insecure/],
        ["amqp('amqp://SECURE')", 'false', /closed the connection|not as an AMQP/],
      ],
      () => ({
        words: { HOST: `localhost:${rabbit.port}`, SECURE: `localhost:${rabbit.tlsPort}` },
        cwd: rabbit.folder,
      }),
    )

    itWithIpv6('finds localhost on ::1 alone', async () => {
      const { port, close } = await forwardTo(rabbit.port, { host: '::1' })
      await expectVerdict(
        `amqp('amqp://app:p@ss:word@localhost:${port}/shop%2Feu')`,
        'true',
        'accepts the login',
      )
      await close()
    })
  })
})
