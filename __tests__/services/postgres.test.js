import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { forwardTo } from '../support/servers/loopback.js'
import { POSTGRES_PROGRAMS, preparePostgres } from '../support/servers/postgres.js'
import { expectVerdict, itGives } from '../support/servers/verdicts.js'
import { describeWith, itWithIpv6 } from '../support/needs.js'
import { startAction } from '../support/run.js'

const PASSWORD = 'p@ss/w:rd#100%'

describeWith(POSTGRES_PROGRAMS, 'postgres', () => {
  let database, server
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
        create user trusted; alter user postgres password 'postgres'`)
    })
    const trusted = (query) => `postgres('postgres://trusted@HOST/postgres', query="${query}")`

    itGives(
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
      () => ({
        words: { HOST: `localhost:${database.port}`, PORT: database.port, FOLDER: database.folder },
        cwd: database.folder,
        env: { DB_PASSWORD: PASSWORD },
      }),
    )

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
