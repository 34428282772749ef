import net from 'node:net'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { forwardTo } from '../support/servers/loopback.js'
import { POSTGRES_PROGRAMS, preparePostgres, psql, startPgbouncer } from '../support/servers/postgres.js'
import {
  expectInProcess,
  expectVerdict,
  itAgreesWith,
  itGivesInProcess,
  itGives,
} from '../support/servers/verdicts.js'
import { freePort, listen } from '../support/listen.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { startAction } from '../support/run.js'

const PASSWORD = 'p@ss/w:rd#100%'

describeWith([...POSTGRES_PROGRAMS, 'pgbouncer'], 'postgres', () => {
  let database, server, closed
  beforeAll(async () => (database = await preparePostgres()))
  afterAll(() => server?.stop())

  it('is false before and during start-up, where the port is open already, and true after', async () => {
    const docker = await forwardTo(database.port)
    const condition = `postgres('postgres://localhost:${docker.port}')`
    await expectVerdict(
      `postgres('postgres://localhost:${database.port}')`,
      'false',
      'refused the connection',
    )
    const waiter = startAction({ condition, wait: '50s' })
    await waiter.logged(/closed the connection/)
    server = database.start()
    await waiter.logged(/is not ready: 'the database system is (starting up|not accepting)/)
    await expectVerdict(`socket('localhost', ${database.port})`, 'true', 'accepts connections')
    await database.finishStartUp()
    expect(await waiter.done).toMatchObject({
      result: 'true',
      reason: expect.stringContaining('asks for a login'),
    })
    await docker.close()
  })

  describe('once it serves', () => {
    beforeAll(async () => {
      await database.sql(`create user app password '${PASSWORD}'; create user secure password 'sesame-1234';
        create user trusted; create user plain; create user banned; create role locked nologin;
        create user reader password 'a+b c;d'; alter user reader set default_transaction_read_only = on; alter user postgres password 'postgres'`)
      await database.sql('create database private')
      await database.sql('revoke connect on database private from public')
      closed = await freePort()
    })
    const setting = () => ({
      words: {
        HOST: `localhost:${database.port}`,
        PORT: database.port,
        CLOSED: closed,
        FOLDER: database.folder,
        ENCODED_FOLDER: encodeURIComponent(database.folder),
      },
      cwd: database.folder,
      env: { DB_PASSWORD: PASSWORD },
    })
    const trusted = (query) => `postgres('postgres://trusted@HOST/postgres', query="${query}")`

    itGivesInProcess(
      [
        ["postgres('postgres://nobody@HOST/none')", 'true', 'asks for a login'],
        ["postgres('postgresql://trusted@HOST')", 'true', 'accepts the login'],
        [
          "postgres('postgres://app:12/wrong@HOST/postgres')",
          'false',
          /\/\/localhost:\d+\/postgres did not accept/,
        ],
        ["postgres('postgres://trusted@HOST/none')", 'false', 'does not exist'],
        [
          "postgres('postgres://postgres:postgres@HOST/postgres')",
          'true',
          /postgres:\/\/localhost:\d+\/postgres accepts/,
        ],
        [
          "postgres('postgres://app:wrong-one@HOST/postgres')",
          'false',
          /did not accept the login: .*authentication failed/,
        ],
        [
          "postgres('postgres://HOST/postgres', user='app', password=env.DB_PASSWORD)",
          'true',
          'accepts the login',
        ],
        [
          "postgres('jdbc:postgresql://HOST/postgres?user=secure&password=sesame-1234')",
          'true',
          'password=*** accepts',
        ],
        ["postgres('postgresql+asyncpg://trusted@HOST/postgres?schema=public')", 'true', 'accepts the login'],
        ["postgres('postgres:///postgres?host=FOLDER&port=PORT', query='select 1')", 'true', "returned '1'"],
        [
          '<postgres url="postgres://trusted@HOST/postgres" query="select 2 > 1"/>',
          'true',
          "returned 'true'",
        ],
        ["postgres('postgres://app@HOST/postgres', query='select 1')", 'false', 'before the query can run'],
        [trusted('select false'), 'false', "returned 'false'"],
        [trusted('select count(*) from pg_class where false'), 'false', "returned '0'"],
        [trusted('select 0.00'), 'false', "returned '0.00'"],
        [trusted('select null, 1'), 'false', 'returned null'],
        [trusted('select 1 where false'), 'false', 'returned no row'],
        [trusted('select generate_series(1, 100000)'), 'true', "returned '1'"],
        [trusted('selec 1'), 'error', 'not valid SQL'],
        [
          "postgres('postgres://secure:sesame-1234@HOST/postgres?sslmode=disable')",
          'false',
          'did not accept the login',
        ],
        ["postgres('postgres://secure:sesame-1234@HOST/postgres?sslmode=require')", 'true', 'over TLS'],
        [
          "postgres('postgres://trusted@HOST/postgres?sslmode=verify-full')",
          'false',
          /unknown issuer.* ca.* insecure/,
        ],
        ["postgres('postgres://trusted@HOST/postgres?ssl=true', insecure=true)", 'true', 'over TLS'],
        [
          "postgres('postgres://trusted@127.0.0.1:PORT/postgres?sslmode=verify-full&sslrootcert=ca.pem')",
          'true',
          'over TLS',
        ],
        ["postgres('postgres://trusted@HOST/postgres', ca='self.pem')", 'false', 'unknown issuer'],
        ["postgres('postgres://HOST?sslmode=always')", 'error', 'not one of the TLS modes'],
      ],
      setting,
    )

    itAgreesWith(
      (address) => psql(address, database.folder),
      'postgres',
      [
        ['postgres://trusted@HOST/postgres', true, 'over TLS'],
        ['postgres://ghost@HOST/postgres', false, /role "ghost" does not exist/],
        ['postgres://locked@HOST/postgres', false, 'not permitted to log in'],
        ['postgres://banned@HOST/postgres', false, 'pg_hba.conf rejects'],
        ['postgres://trusted@HOST/private', false, 'permission denied'],
        ['postgres://app:@HOST/postgres', false, 'the one that was given is empty'],
        ['postgres://app@HOST/postgres?password=', false, 'the one that was given is empty'],
        ['postgres://trusted:@HOST/postgres', true, 'accepts the login'],
        ['postgres://trusted@HOST/postgres?dbname=none', false, '"none" does not exist'],
        ['postgres://trusted@HOST/none?dbname=postgres', true, 'accepts the login'],
        ['postgres://trusted@HOST/postgres?user=ghost', false, 'does not exist'],
        ['postgres://HOST/postgres?user=reader&password=a+b%20c;d', true, 'accepts the login'],
        ['postgres://plain@HOST/postgres', true, /accepts the login$/],
        ['postgres://plain@HOST/postgres?sslmode=prefer', true, /accepts the login$/],
        ['postgres://plain@HOST/postgres?sslmode=allow', true, /accepts the login$/],
        ['postgres://plain@HOST/postgres?sslmode=require', false, 'pg_hba.conf rejects'],
        ['postgres://secure:sesame-1234@HOST/postgres?sslmode=allow', true, 'over TLS'],
        ['postgres://secure:sesame-1234@HOST/postgres?channel_binding=require', true, 'over TLS'],
        ['postgres://trusted@HOST/postgres?channel_binding=require', false, 'channel binding'],
        ['postgres://trusted@HOST/postgres?target_session_attrs=read-write', true, 'accepts'],
        ['postgres://trusted@HOST/postgres?target_session_attrs=primary', true, 'accepts'],
        ['postgres://trusted@HOST/postgres?target_session_attrs=prefer-standby', true, 'accepts'],
        ['postgres://trusted@HOST/postgres?target_session_attrs=standby', false, 'not standby'],
        ['postgres://trusted@HOST/postgres?target_session_attrs=read-only', false, 'not read-only'],
        ['postgres://app@HOST/postgres?target_session_attrs=primary', false, 'asks for a login before'],
        [
          'postgres://reader:a+b%20c;d@HOST/postgres?target_session_attrs=read-write',
          false,
          'not read-write',
        ],
        ['postgres://trusted@localhost:CLOSED,HOST/postgres', true, /at localhost:\d+ accepts the login/],
        ['postgres://trusted@localhost:CLOSED,127.0.0.1:CLOSED/postgres', false, /refused.*; at .*refused/],
        ['postgres://trusted@/postgres?host=localhost,localhost&port=CLOSED,PORT', true, 'accepts'],
        ['postgres://trusted@HOST/postgres?port=CLOSED', false, 'refused'],
        [
          'postgres://trusted@db.service.test:PORT/postgres?hostaddr=127.0.0.1&sslmode=verify-full&sslrootcert=ca.pem',
          true,
          'over TLS',
        ],
        ['postgres://trusted@ENCODED_FOLDER:PORT/postgres', true, 'accepts'],
        [
          "host=localhost port=PORT dbname = postgres user=reader password='a+b c;d'",
          true,
          /^postgres localhost:\d+\/postgres accepts/,
        ],
        ['host=localhost port=PORT dbname=postgres user=app password=wrong-one', false, 'did not accept'],
        ["host=localhost port=PORT dbname=postgres user=app password=''", false, 'is empty'],
        ['host=FOLDER port=PORT user=postgres', true, 'accepts'],
      ],
      setting,
    )

    itGivesInProcess(
      [
        ["postgres('HOST')", 'true', /^postgres localhost:\d+ is up, and asks for a login/],
        ["postgres('trusted@HOST/postgres')", 'true', 'accepts the login'],
        ["postgres('postgres://app@HOST/postgres', password=env.UNSET)", 'false', 'env.UNSET is not set'],
        ["postgres('postgres://HOST', password='')", 'false', 'is empty'],
        ["postgres('postgres://secure:sesame-1234@HOST/postgres', password=env.UNSET)", 'true', 'accepts'],
        ["postgres('postgres://HOST', user=env.UNSET)", 'true?', 'the user is empty'],
        [
          "postgres('postgis://trusted@HOST/postgres') and postgres('pgsql://trusted@HOST')",
          'true',
          'accepts',
        ],
        ["postgres('r2dbc:pool:postgresql://trusted@HOST/postgres')", 'true', 'accepts'],
        ["postgres('pgsql:host=localhost;port=PORT;dbname=none;user=trusted')", 'false', 'does not exist'],
        [
          `postgres('Host=localhost;Port=PORT;Database=postgres;Username=reader;Password="a+b c;d";SSL Mode=Require')`,
          'true',
          'over TLS',
        ],
        [
          "postgres('Server=HOST; User Id=trusted; Database=postgres; SSL Mode=VerifyFull')",
          'false',
          'unknown issuer',
        ],
        [
          "postgres('Host=HOST;Username=trusted;Target Session Attributes=Standby;Database=postgres')",
          'false',
          'not standby',
        ],
        [
          "postgres('jdbc:postgresql://HOST/postgres?user=trusted&targetServerType=secondary')",
          'false',
          'not standby',
        ],
        [
          "postgres('jdbc:postgresql://HOST/postgres?user=trusted&ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory')",
          'true',
          'over TLS',
        ],
        ["not postgres('postgres://app:wrong-one@HOST/postgres')", 'true?', 'refuses the login'],
        ["not postgres('postgres://ghost@HOST/postgres')", 'true?', 'refuses the login'],
        [`not ${trusted('select 1 from misspelt')}`, 'true?', 'cannot run the query'],
        [`not ${trusted('select false')}`, 'true', 'false'],
        ["not postgres('localhost:CLOSED')", 'true', 'refused'],
      ],
      setting,
    )

    itGives(
      [
        [
          "postgres('host=localhost port=PORT dbname=postgres user=app', password=env.DB_PASSWORD)",
          'true',
          'over TLS',
        ],
        [
          "postgres('postgres://plain@localhost:CLOSED,HOST/postgres', query='select 1')",
          'true',
          "returned '1'",
        ],
      ],
      setting,
    )

    it('is not swayed by PG variables', async () => {
      onTestFinished(() => vi.unstubAllEnvs())
      const variables = {
        PGSSLNEGOTIATION: 'direct',
        PGOPTIONS: '-c nonsense=1',
        PGREPLICATION: 'true',
        PGBINARY: '1',
      }
      for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value)
      await expectInProcess(trusted('select 7'), 'true', "returned '7'", setting())
    })

    it('goes on to the next host beside one that stays silent', async () => {
      const silent = await listen(net.createServer())
      onTestFinished(silent.close)
      await expectInProcess(
        `postgres('postgres://trusted@localhost:${silent.port},HOST/postgres')`,
        'true',
        'accepts',
        setting(),
      )
    })

    it('is false, as psql is, for a PgBouncer whose server has gone', async () => {
      const link = await forwardTo(database.port)
      const pooler = await startPgbouncer(link.port)
      onTestFinished(pooler.stop)
      const url = `postgres://trusted@localhost:${pooler.port}/postgres`
      await psql(url, database.folder)
      await expectInProcess(`postgres('${url}')`, 'true', 'accepts the login')
      await expectInProcess(`not postgres('${url}?user=ghost')`, 'true?', 'refuses the login')
      await link.close()
      await Promise.all([
        expect(psql(url, database.folder)).rejects.toThrow(),
        expectInProcess(`postgres('${url}')`, 'false', /is not ready|closed the connection/),
        expectInProcess(`postgres('${url}?dbname=pgbouncer')`, 'true', 'accepts the login'),
      ])
    })

    it.each([PASSWORD, encodeURIComponent(PASSWORD)])(
      'takes the password %s in a URL, and shows it nowhere',
      async (password) => {
        const condition = `postgres('postgres://app:${password}@localhost:${database.port}/postgres')`
        const { everything } = await expectVerdict({ condition, summary: true }, 'true', 'accepts the login')
        expect(everything).not.toMatch(/p@ss|p%40ss|w:rd/)
      },
    )

    it('waits for a migration', async () => {
      const url = `postgres://trusted@localhost:${database.port}/postgres`
      const waiter = startAction({
        condition: `postgres('${url}', 'select count(*) from migrations')`,
        wait: '50s',
      })
      await waiter.logged(/the query failed: .*migrations.* does not exist/)
      await database.sql('create table migrations (id int); grant select on migrations to trusted')
      await waiter.logged(/the query returned '0'/)
      await database.sql('insert into migrations values (1)')
      expect((await waiter.done).result).toBe('true')
    })

    it('cuts off a query that hangs', async () => {
      const condition = `postgres('postgres://trusted@localhost:${database.port}/postgres', 'select pg_sleep(600)')`
      await expectVerdict({ condition, wait: '1s' }, 'false', 'gave no answer in time')
    })

    itWithIpv6('finds localhost on ::1 alone', async () => {
      const { port, close } = await forwardTo(database.port, { host: '::1' })
      await expectVerdict(
        `postgres('postgres://trusted@localhost:${port}/postgres')`,
        'true',
        'accepts the login',
      )
      await close()
    })
  })
})
