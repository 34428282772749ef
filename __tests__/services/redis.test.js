import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { makeCertificates } from '../support/servers/certificates.js'
import { forwardTo } from '../support/servers/loopback.js'
import { prepareRedis, REDIS_PROGRAMS } from '../support/servers/redis.js'
import { expectVerdict, itGives } from '../support/servers/verdicts.js'
import { freePort } from '../support/listen.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { startAction } from '../support/run.js'

describeWith(REDIS_PROGRAMS, 'redis', () => {
  it('is false before start-up and while LOADING, and true after', async () => {
    const redis = await prepareRedis()
    let server = redis.start({ 'enable-debug-command': 'yes' })
    onTestFinished(() => server.stop())
    await server.listening(redis.port)
    await redis.call('debug', 'populate', '20000')
    await redis.call('save')
    await server.stop()

    const waiter = startAction({ condition: `redis('redis://localhost:${redis.port}')`, wait: '50s' })
    await waiter.logged(/refused the connection/)
    server = redis.start({ 'key-load-delay': 3000, 'loading-process-events-interval-bytes': 1024 })
    await waiter.logged(/is not ready: 'LOADING/)
    await redis.call('config', 'set', 'key-load-delay', '0')
    expect(await waiter.done).toMatchObject({
      result: 'true',
      reason: expect.stringContaining('answers PING'),
    })
    await expectVerdict(
      `redis('redis://:needless-1@localhost:${redis.port}')`,
      'false',
      'did not accept the login',
    )
  })

  describe('with a password and TLS', () => {
    let redis, server, tlsPort
    beforeAll(async () => {
      ;[redis, tlsPort] = [await prepareRedis(), await freePort()]
      await makeCertificates(redis.folder)
      server = redis.start({
        requirepass: 'sésame@1234',
        'tls-port': tlsPort,
        'tls-cert-file': 'server.pem',
        'tls-key-file': 'server.key',
        'tls-ca-cert-file': 'ca.pem',
      })
      await server.logged(/Ready to accept/)
      await redis.call('-a', 'sésame@1234', 'acl', 'setuser', 'app', 'on', '>app-secret', '+@all')
    })
    afterAll(() => server?.stop())

    itGives(
      [
        ["redis('redis://HOST')", 'true', 'asks for a login'],
        ["redis('redis://:sésame@1234@HOST')", 'true', /redis:\/\/localhost:\d+ accepts the login/],
        ["redis('redis://s%C3%A9same%401234@HOST/3')", 'true', 'accepts the login'],
        ["redis('redis://app:app-secret@HOST')", 'true', 'accepts the login'],
        ['<redis url="redis://HOST" user="app" password="app-secret"/>', 'true', 'accepts the login'],
        ["redis('redis://app:wrong-one@HOST')", 'false', "did not accept the login: 'WRONGPASS"],
        ["redis('redis://app:app-secret@HOST/99')", 'false', 'refuses the database 99'],
        ["redis('redis://HOST/cache')", 'error', 'is not a number'],
        [
          "redis('rediss://SECURE', ca='ca.pem', cert='client.pem', key='client.key')",
          'true',
          'asks for a login',
        ],
        [
          "redis('rediss://SECURE', ca='ca.pem')",
          'false',
          /demands a client certificate|closed the connection/,
        ],
        ["redis('rediss://SECURE')", 'false', / ca.* insecure/],
        ["redis('redis://SECURE')", 'false', /closed the connection|not as Redis/],
        ["redis('redis://SECURE', ca='ca.pem')", 'error', 'write rediss://'],
      ],
      () => ({
        words: { HOST: `localhost:${redis.port}`, SECURE: `localhost:${tlsPort}` },
        cwd: redis.folder,
      }),
    )

    itWithIpv6('finds localhost on ::1 alone', async () => {
      const { port, close } = await forwardTo(redis.port, { host: '::1' })
      await expectVerdict(`redis('redis://localhost:${port}')`, 'true', 'asks for a login')
      await close()
    })
  })
})
