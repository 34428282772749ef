import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { makeCertificates } from '../support/servers/certificates.js'
import { forwardTo } from '../support/servers/loopback.js'
import { prepareRedis, REDIS_PROGRAMS, redisCli } from '../support/servers/redis.js'
import {
  expectInProcess,
  expectVerdict,
  itAgreesWith,
  itGivesInProcess,
  itGives,
} from '../support/servers/verdicts.js'
import { until } from '../support/servers/process.js'
import { writeFiles } from '../support/scratch.js'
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

  async function started(settings, prepared, first) {
    const redis = prepared ?? (await prepareRedis())
    const server = redis.start(settings, first)
    onTestFinished(() => server.stop())
    await server.listening(redis.port)
    return { ...redis, ...server, url: `redis://localhost:${redis.port}` }
  }
  const comesTrue = (url) => expectInProcess(`redis('${url}')`, 'true', 'answers PING', { wait: '50s' })

  it('takes an empty password, as redis-cli does, where the server wants none', async () => {
    const { port } = await started()
    for (const url of [`redis://default:@localhost:${port}`, `redis://:@localhost:${port}`]) {
      await redisCli(url)
      await expectInProcess(`redis('${url}')`, 'true', 'answers PING')
    }
  })

  it('is false, as redis-cli is, until a cluster has formed', async () => {
    const { url, call } = await started({ 'cluster-enabled': 'yes', 'cluster-port': await freePort() })
    await expect(redisCli(url)).rejects.toThrow('CLUSTERDOWN')
    await expectInProcess(`redis('${url}')`, 'false', 'CLUSTERDOWN')
    await call('cluster', 'addslotsrange', '0', '16383')
    await comesTrue(url)
    await redisCli(url)
  })

  it('is false until a replica has synced, and stays true when its master goes', async () => {
    const prepared = await prepareRedis()
    const replica = await started({ replicaof: ['127.0.0.1', prepared.port] })
    await expectInProcess(`redis('${replica.url}')`, 'false', 'has never synced')
    const master = await started({ 'repl-diskless-sync-delay': 0 }, prepared)
    await master.call('set', 'fact', 'known')
    await comesTrue(replica.url)
    await until(async () => (await replica.call('get', 'fact')).stdout === 'known\n')
    await master.stop()
    await replica.logged(/Connection with master lost/)
    await expectInProcess(`redis('${replica.url}')`, 'true', 'answers PING')
  })

  it('is true for a sentinel only while its master is up', async () => {
    const [prepared, watcher] = [await prepareRedis(), await prepareRedis()]
    writeFiles(watcher.folder, { 'sentinel.conf': '' })
    const { url, call } = await started({}, watcher, ['sentinel.conf', '--sentinel'])
    await expectInProcess(`redis('${url}')`, 'false', 'watches no master')
    await call('sentinel', 'monitor', 'main', '127.0.0.1', String(prepared.port), '1')
    await expectInProcess(`redis('${url}')`, 'false', "master 'main' is down")
    const master = await started({}, prepared)
    await comesTrue(url)
    await expectInProcess(`redis('${url}?sentinelMasterId=other')`, 'false', "no master named 'other'")
    await master.stop()
    await expectInProcess(`not redis('${url}')`, 'true', "master 'main' is down", { wait: '50s' })
  })

  describe('with a password and TLS', () => {
    let redis, server, tlsPort
    beforeAll(async () => {
      ;[redis, tlsPort] = [await prepareRedis(), await freePort()]
      await makeCertificates(redis.folder)
      server = redis.start({
        unixsocket: 'redis.sock',
        requirepass: 'sésame@1234',
        'tls-port': tlsPort,
        'tls-cert-file': 'server.pem',
        'tls-key-file': 'server.key',
        'tls-ca-cert-file': 'ca.pem',
      })
      await server.logged(/Ready to accept/)
      await redis.call('-a', 'sésame@1234', 'acl', 'setuser', 'app', 'on', '>app-secret', '+@all', '~*')
      await redis.call('-a', 'sésame@1234', 'acl', 'setuser', 'reader', 'on', 'nopass', '+@read', '~*')
    })
    afterAll(() => server?.stop())

    const setting = () => ({
      words: { HOST: `localhost:${redis.port}`, SECURE: `localhost:${tlsPort}`, FOLDER: redis.folder },
      cwd: redis.folder,
    })

    itAgreesWith(
      redisCli,
      'redis',
      [
        ['redis://app:app-secret@HOST/3', true, 'accepts the login'],
        ['redis://app:wrong-one@HOST', false, 'WRONGPASS'],
        ['redis://app:@HOST', false, 'WRONGPASS'],
        ['redis://default:@HOST', false, 'WRONGPASS'],
        ['redis://:@HOST', false, 'is empty'],
        ['redis://reader:@HOST', true, /accepts the login and answers$/],
      ],
      setting,
    )

    itGives([["redis('unix://app:app-secret@FOLDER/redis.sock?db=2')", 'true', 'accepts the login']], setting)

    itGivesInProcess(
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
        ["redis('rediss://SECURE', ca='ca.pem')", 'false', /asked for a client certificate/],
        ["redis('rediss://SECURE')", 'false', / ca.* insecure/],
        ["redis('redis://SECURE')", 'false', /closed the connection|not as Redis/],
        ["redis('redis://SECURE', ca='ca.pem')", 'error', 'write rediss://'],
        [
          "redis('HOST') and redis('FOLDER/redis.sock') and redis('redis+socket://FOLDER/redis.sock')",
          'true',
          'asks for a login',
        ],
        ["redis('redis://HOST', password=env.UNSET)", 'false', 'the one that was given is empty'],
        ["redis('redis://app@HOST', password='app-secret')", 'true', 'accepts the login'],
        ["redis('redis://app:app-secret@HOST?db=99')", 'false', 'refuses the database 99'],
        ["redis('redis://app:app-secret@HOST/99?db=1')", 'true', 'accepts the login'],
        ["redis('HOST,user=app,password=app-secret,defaultDatabase=99')", 'false', 'refuses the database 99'],
        [
          "redis('rediss://SECURE?ssl_cert_reqs=none', cert='client.pem', key='client.key')",
          'true',
          'asks for a login',
        ],
        [
          "redis('rediss://SECURE?ssl_cert_reqs=required', cert='client.pem', key='client.key')",
          'false',
          / ca.* insecure/,
        ],
        ["not redis('redis://app:wrong-one@HOST')", 'true?', 'refuses the login'],
        ["not redis('rediss://SECURE')", 'true?', 'fails the TLS handshake'],
      ],
      setting,
    )

    itWithIpv6('finds localhost on ::1 alone', async () => {
      const { port, close } = await forwardTo(redis.port, { host: '::1' })
      await expectVerdict(`redis('redis://localhost:${port}')`, 'true', 'asks for a login')
      await close()
    })
  })
})
