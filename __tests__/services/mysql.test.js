import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { forwardTo } from '../support/servers/loopback.js'
import { MARIADB_PROGRAMS, prepareMariadb } from '../support/servers/mariadb.js'
import { expectVerdict, itGives } from '../support/servers/verdicts.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { runAction, startAction } from '../support/run.js'

describeWith(MARIADB_PROGRAMS, 'mysql', () => {
  let database, server
  beforeAll(async () => (database = await prepareMariadb()))
  afterAll(() => server?.stop())

  it('is false before and during start-up behind an open port, and true after', async () => {
    await expectVerdict(`mysql('mysql://localhost:${database.port}')`, 'false', 'refused the connection')
    const docker = await forwardTo(database.port)
    const waiter = startAction({ condition: `mysql('mysql://app@localhost:${docker.port}')`, wait: '50s' })
    await waiter.logged(/closed the connection/)
    server = database.start({ withTls: false })
    expect(await waiter.done).toMatchObject({
      result: 'true',
      reason: expect.stringContaining('asks for a login'),
    })
    await docker.close()
  })

  it('slows right down where TLS breaks every handshake', async () => {
    const condition = `mysql('mysql://localhost:${database.port}?ssl-mode=REQUIRED')`
    const { outputs } = await expectVerdict(
      { condition, wait: '3s', interval: '1ms' },
      'false',
      'does not offer TLS',
    )
    expect(Number(outputs.attempts)).toBeLessThanOrEqual(5)
  })

  describe('once it serves, with TLS', () => {
    beforeAll(async () => {
      await database.sql(`create database shop; create user app identified by 'p@ss/w:rd'; grant all on shop.* to app;
        create user secure identified by 'sesame-1234' require ssl`)
      await server.stop()
      server = database.start({ withTls: true })
      await server.logged(/ready for connections/)
    })
    const asRoot = (query) => `mysql('mysql://127.0.0.1:PORT/shop', query="${query}")`

    itGives(
      [
        [
          "mysql('mysql://app:p@ss/w:rd@HOST/shop')",
          'true',
          /mysql:\/\/localhost:\d+\/shop accepts the login/,
        ],
        ["mysql('mariadb://app:p%40ss%2Fw%3Ard@HOST/shop?ssl-mode=DISABLED')", 'true', /accepts the login$/],
        ["mysql('mysql://app:wrong-one@HOST/shop')", 'false', /did not accept the login: 'Access denied/],
        ["mysql('mysql://app@HOST/shop', query='select 1')", 'false', 'before the query can run'],
        ["mysql('mysql://HOST/none')", 'false', 'Unknown database'],
        ["mysql('mysql://root@localhost/shop?socket=mysql.sock')", 'true', 'accepts the login'],
        [
          '<mysql url="mysql://HOST" user="app" password="p@ss/w:rd" query="select 7"/>',
          'true',
          "returned '7'",
        ],
        [asRoot('select false'), 'false', "returned '0'"],
        [asRoot('select 0.0'), 'false', "returned '0.0'"],
        [asRoot("select b'0'"), 'false', "returned '0'"],
        [asRoot('select null'), 'false', 'returned null'],
        [asRoot('select 1 from dual where false'), 'false', 'returned no row'],
        [asRoot('do 1'), 'false', 'returned no row'],
        [asRoot('select 1 from absent'), 'false', "doesn't exist"],
        [asRoot('selec 1'), 'error', 'not valid SQL'],
        ["mysql('mysql://secure:sesame-1234@HOST')", 'true', 'over TLS'],
        ["mysql('mysql://secure:sesame-1234@HOST?ssl=false')", 'false', 'did not accept the login'],
        [
          "mysql('mysql://secure:sesame-1234@HOST?ssl-mode=VERIFY_IDENTITY')",
          'false',
          /unknown issuer.* ca.* insecure/,
        ],
        [
          "mysql('mysql://secure:sesame-1234@127.0.0.1:PORT', ca='ca.pem', query='select 1')",
          'true',
          "returned '1'",
        ],
      ],
      () => ({ words: { HOST: `localhost:${database.port}`, PORT: database.port }, cwd: database.folder }),
    )

    it('breaks off no handshake in more than 100 attempts, with or without a password', async () => {
      const broken = () => database.sql("show global status like 'Aborted_connects_preauth'")
      const before = await broken()
      const logins = ['app', 'app:wrong-one', 'root'].map(
        (login) => `mysql('mysql://${login}@localhost:${database.port}')`,
      )
      const condition = Array.from({ length: 35 }, () => logins)
        .flat()
        .join(' xor ')
      expect((await runAction(condition)).result).toBe('false')
      expect(await broken()).toBe(before)
      await runAction(`socket('localhost', ${database.port})`)
      await expect.poll(broken, { timeout: 30_000 }).not.toBe(before)
    })

    itWithIpv6('finds localhost on ::1 alone', async () => {
      const { port, close } = await forwardTo(database.port, { host: '::1' })
      await expectVerdict(`mysql('mysql://localhost:${port}', ca='ca.pem')`, 'true', 'over TLS', {
        cwd: database.folder,
      })
      await close()
    })
  })
})
