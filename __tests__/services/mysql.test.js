import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { forwardTo } from '../support/servers/loopback.js'
import { MARIADB_PROGRAMS, mariadbClient, prepareMariadb } from '../support/servers/mariadb.js'
import {
  expectInProcess,
  expectVerdict,
  itAgreesWith,
  itGivesInProcess,
  itGives,
} from '../support/servers/verdicts.js'
import { ORACLE_MYSQL_PROGRAMS, startOracleMysql } from '../support/servers/oracle-mysql.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { runAction, startAction } from '../support/run.js'
import * as hosts from '../../src/net/hosts.ts'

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

  it("follows JDBC's requireSSL", () =>
    expectInProcess(
      `mysql('jdbc:mysql://localhost:${database.port}?requireSSL=true')`,
      'false',
      'does not offer TLS',
    ))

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
        create user secure identified by 'sesame-1234' require ssl; create user open; create user locked account lock;
        create user expired identified by 'sesame-1234' password expire`)
      await server.stop()
      server = database.start({ withTls: true })
      await server.logged(/ready for connections/)
    })
    const setting = () => ({
      words: { HOST: `localhost:${database.port}`, PORT: database.port, SOCKET: database.socket },
      cwd: database.folder,
    })
    const asRoot = (query) => `mysql('mysql://127.0.0.1:PORT/shop', query="${query}")`

    itGivesInProcess(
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
        [
          "mysql('HOST') and mysql('trilogy://open@HOST') and mysql('r2dbc:mysql://open@HOST')",
          'true',
          'accepts',
        ],
        ["mysql('mysql://app@HOST/shop', password=env.UNSET)", 'false', 'the one that was given is empty'],
        [
          "mysql('app:p@ss/w:rd@tcp(HOST)/shop?parseTime=true&tls=skip-verify')",
          'true',
          /^mysql localhost:\d+\/shop accepts the login over TLS/,
        ],
        ["mysql('mysql://app:wrong-one@tcp(HOST)/shop')", 'false', 'did not accept the login'],
        ["mysql('root@unix(SOCKET)/none')", 'false', 'Unknown database'],
        [
          "mysql('Server=localhost;Port=PORT;Uid=app;Pwd=p@ss/w:rd;Database=shop;SslMode=None')",
          'true',
          /accepts the login$/,
        ],
        [`mysql('mysql://open@HOST?ssl={"rejectUnauthorized":false}')`, 'true', 'over TLS'],
        [`mysql('mysql://open@HOST?ssl={"rejectUnauthorized":true}')`, 'false', 'unknown issuer'],
        ["mysql('jdbc:mariadb://HOST?user=open&sslMode=trust')", 'true', 'over TLS'],
        ["mysql('jdbc:mysql://HOST?user=open&useSSL=false')", 'true', /accepts the login$/],
        [
          "mysql('jdbc:mysql://HOST?user=open&useSSL=true&verifyServerCertificate=true')",
          'false',
          'unknown issuer',
        ],
        ["not mysql('mysql://app:wrong-one@HOST')", 'true?', 'refuses the login'],
        ["not mysql('mysql://open@HOST/shop')", 'true?', 'refuses the login'],
      ],
      setting,
    )

    itAgreesWith(
      mariadbClient,
      'mysql',
      [
        ['mysql://open@HOST', true, 'accepts the login'],
        ['mysql://open:@HOST', true, 'accepts the login'],
        ['mysql://open:needless-1@HOST', false, 'Access denied'],
        ['mysql://open@HOST/shop', false, /Access denied .* to database/],
        ['mysql://app:@HOST/shop', false, 'is empty'],
        ['mysql://locked@HOST', false, 'locked'],
        ['mysql://expired:sesame-1234@HOST', false, /SET PASSWORD|expired/],
        ['mysql://root@HOST/shop', true, 'accepts the login'],
        ['mysql://root@HOST/none', false, 'Unknown database'],
      ],
      setting,
    )

    itGives([["mysql('app:p@ss/w:rd@tcp(HOST)/shop', query='select 7')", 'true', "returned '7'"]], setting)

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

describeWith(ORACLE_MYSQL_PROGRAMS, "mysql, where a login without TLS needs the server's public key", () => {
  let server
  beforeAll(async () => {
    server = await startOracleMysql()
    await server.sql("create user app identified with sha256_password by 'sesame-1234'")
  })
  afterAll(() => server?.stop())
  const setting = () => ({ words: { HOST: `localhost:${server.port}`, SOCKET: server.socket } })

  it('passes at the first login, with no connection aborted', async () => {
    const aborted = () => server.sql("show global status like 'Aborted_connects'")
    const before = await aborted()
    await expectVerdict(
      `mysql('mysql://app:sesame-1234@localhost:${server.port}')`,
      'true',
      /accepts the login$/,
    )
    expect(await aborted()).toBe(before)
  })

  itGivesInProcess(
    [
      ["mysql('mysql://app:wrong-one@HOST')", 'false', 'Access denied'],
      ["mysql('mysql://app@HOST')", 'true', 'asks for a login'],
      ["mysql('mysql://app:@HOST')", 'false', 'is empty'],
      ["mysql('app:sesame-1234@unix(SOCKET)/')", 'true', 'accepts the login'],
    ],
    setting,
  )

  it('asks another machine for its key only where the URL allows that', async () => {
    const asIfRemote = vi.spyOn(hosts, 'isLoopback').mockReturnValue(false)
    onTestFinished(() => asIfRemote.mockRestore())
    const url = 'mysql://app:sesame-1234@HOST'
    await expectInProcess(`mysql('${url}')`, 'error', 'add ?allowPublicKeyRetrieval=true', setting())
    await expectInProcess(`mysql('${url}?allowPublicKeyRetrieval=true')`, 'true', 'accepts', setting())
  })
})
