import { describe, expect, it } from 'vitest'
import { Incomplete } from '../../src/engine/model/absent.ts'
import { Numeral } from '../../src/engine/model/value.ts'
import { Secrets } from '../../src/engine/state/secrets.ts'
import { Redactor } from '../../src/report/redact.ts'
import { isCredentialName } from '../../src/support/credential-names.ts'
import { show } from '../support/channels.js'
import { scratch } from '../support/scratch.js'

const words = (text) => text.trim().split(/\s+/)

function redactorOf(channel, fill = () => {}) {
  const secrets = new Secrets()
  fill(secrets)
  return new Redactor(secrets, channel)
}

describe('names', () => {
  it.each(
    words(`PGPASSWORD dbPassword DBPassword db.password db-password GPG_PASSPHRASE PASS_PHRASE SSH_KEY sshKey SSHKEY
      api-key apiKey APIKEY X-Api-Key NPM_TOKEN npmToken _authToken GITHUBTOKEN TOKEN2 TOKEN_PROD A_SECRET SECRETS
      clientSecret SECRET_KEY_BASE AWS_ACCESS_KEY_ID PRIVATE_KEY_PEM MYSQL_PWD pwd Pwd DB_PASS dbPass PASS SSHPASS PGPASS
      storepass keypass passwd PASSCODE pw GH_PAT JWT BASIC_AUTH DOCKER_AUTH_CONFIG Authorization AZURE_CREDENTIALS
      DB_CREDS SLACK_WEBHOOK_URL SESSION_COOKIE STRIPE_KEY DEPLOY_KEY_2 KEY`),
  )('%s is a credential', (name) => expect(isCredentialName(name)).toBe(true))

  it.each(
    words(`PWD OLDPWD PASSED PASSES BYPASS COMPASS PASS_RATE FIRST_PASS tests_pass passwordless KEYBOARD KEYWORDS key MONKEY
      tokenizer MAX_TOKENS TOKEN_FILE TOKEN_TTL cache_key cacheKey CACHE_KEY_2 SONAR_PROJECT_KEY PUBLIC_KEY S3_KEY
      SSH_KEY_PATH SSH_KEY_NAME KEY_PREFIX SECRET_NAME secretary PASSWORD_MIN_LENGTH PGPASSFILE PATH PATCH COMPAT
      AUTHOR AUTH_MODE SSH_AUTH_SOCK CREDIT MODE`),
  )('%s is ordinary', (name) => expect(isCredentialName(name)).toBe(false))

  it.each([
    ["env.PGPASSWORD == 'x'", { env: { PGPASSWORD: 'pine' } }],
    ["db.password == 'x'", { properties: { 'db.password': 'pine' } }],
    ['<property name="dbPassword" value="pine"/><equals arg1="${dbPassword}" arg2="x"/>', {}],
    ['<property environment="e"/><equals arg1="${e.SSH_KEY}" arg2="x"/>', { env: { SSH_KEY: 'pine' } }],
  ])('hide the value in %s', async (source, options) => {
    const { everything, log } = await show(source, options)
    expect(log).toContain("'***'")
    expect(everything).not.toContain('pine')
  })

  it('hide a value entry', async () => {
    const { log, outputs } = await show("token = 'pine' + 'cone'\na: token == ''")
    expect(log).not.toContain('pinecone')
    expect(outputs.token).toBe('pinecone')
  })

  it('do not make a credential of a truth value', async () => {
    const { log } = await show("env.HAS_TOKEN == 'x'", { env: { HAS_TOKEN: 'yes' } })
    expect(log).toContain("'yes' differs from 'x'")
  })
})

describe('credentials that their form gives away', () => {
  it.each([
    ['GET http://h/?api-key=abc&page=2 failed', 'GET http://h/?api-key=***&page=2 failed'],
    ['/a?x=1&accessToken=abc', '/a?x=1&accessToken=***'],
    ['/a?key=abc;x&sig=d&X-Amz-Signature=e', '/a?key=***&sig=***&X-Amz-Signature=***'],
    ['/a?next=/b?token=abc', '/a?next=/b?token=***'],
    ['http://me:abc@h/ and redis://:d@h', 'http://***@h/ and redis://***@h'],
    ["'http://me:a b@h/'", "'http://***@h/'"],
    ['host=h password=abc user=u', 'host=h password=*** user=u'],
    ['psql --password=1234', 'psql --password=***'],
    ["redis('h', password='a b')", "redis('h', password='***')"],
    ['{"user":"u","access_token": "a\\"b","n":1}', '{"user":"u","access_token": "***","n":1}'],
    ['<property name="db.password" value="a b"/>', '<property name="db.password" value="***"/>'],
  ])('%s', (text, shown) => expect(redactorOf('log').line(text)).toBe(shown))

  it.each([
    'http://h/a@b?cache_key=1a&tokenizer=bpe&monkey=a&design=b',
    'key=value sig=x',
    "password=env.DB_PASSWORD, token=read('f'), secret=\"${s}\", password=''",
    "token=='x' PGPASSWORD=$PASS;",
    'pass=10 fail=2 use_token=true',
  ])('%s has none', (text) => expect(redactorOf('log').line(text)).toBe(text))
})

describe('a known credential', () => {
  it.each([
    ['sesamely', 'opensesamelys', 'open***s'],
    ['sesamel', 'sesamels asesamel sesamel/x', 'sesamels asesamel ***/x'],
    ['pine2', '-ppine2', '-p***'],
    ['pin2', '-ppin2 pin2', '-ppin2 ***'],
    ['1.4.0', '11.4.0 1.4.0', '11.4.0 ***'],
    ['abc', 'abc', '***'],
    ['q7', `q7 'q7' "q7" 'q7"`, `q7 '***' "***" 'q7"`],
    ['postgres', "postgres is 'postgres'", "postgres is '***'"],
    [' padded \n', 'is padded', 'is ***'],
    ['a"b c/d', 'a\\"b c/d a%22b%20c%2Fd', '*** ***'],
    ['{\n  first-line\r\nsecond-line\n}', '{ second-line, first-line }', '{ ***, *** }'],
  ])('%j in %j', (value, text, shown) => {
    expect(redactorOf('log', (secrets) => secrets.add(value, 'credential')).line(text)).toBe(shown)
  })

  it('is found among a thousand, at either end of a text', () => {
    const fill = (secrets) => {
      for (let n = 0; n < 1000; n++) secrets.add(`pine-${n}!`, 'credential')
    }
    expect(redactorOf('log', fill).line('pine-7! pine-x! pine-999!')).toBe('*** pine-x! ***')
  })

  it('leaves nothing where two overlap', () => {
    const fill = (secrets) =>
      ['abcdefghij', 'fghijklmno', 'bcdefghi'].forEach((each) => secrets.add(each, 'credential'))
    expect(redactorOf('log', fill).line('<abcdefghijklmno>')).toBe('<***>')
  })

  it('keeps the strongest secrecy, whenever that comes', () => {
    const secrets = new Secrets()
    const redactor = new Redactor(secrets, 'log')
    secrets.add('pine', 'environment')
    expect(redactor.line('pine')).toBe('pine')
    secrets.add('pine', 'credential')
    secrets.add('pine', 'environment')
    expect(redactor.line('pine')).toBe('***')
  })

  it('stays one in its pieces, beside an ordinary variable that is one of them', async () => {
    const env = { A_SECRET: '{"u":"admin","pw":"x9x9x9","other":"y8y8y8"}', WHO: 'admin' }
    const source = "env.A_SECRET != '' and env.WHO != '' and json(string(env.A_SECRET)).other == ''"
    const { everything, report } = await show(source, { env })
    expect(report.reason).toContain("'***' differs from ''")
    expect(everything).not.toMatch(/x9x9|y8y8|admin/)
  })

  it('stays one in the pieces of its XML', async () => {
    const { everything, log } = await show("xml(string(env.A_SECRET)).a.b == ''", {
      env: { A_SECRET: '<a><b>y8y8y8</b></a>' },
    })
    expect(log).toContain("'***' differs from ''")
    expect(everything).not.toContain('y8y8')
  })

  it.each([
    ['a variable', { env: { NPM_TOKEN: 'unread' } }],
    ['a property', { properties: { 'npm.token': 'unread' } }],
  ])('is hidden where it is %s that the source never reads', async (_, options) => {
    const { log } = await show("read('f') == ''", {
      ...options,
      workingDirectory: scratch({ f: 'is unread' }),
    })
    expect(log).toContain("'is ***'")
  })

  it('is not assumed of a short or everyday word that the source never reads', async () => {
    const env = { A_TOKEN: 'tests', B_PASSWORD: 'postgres' }
    expect((await show("'tests' == 'postgres'", { env })).log).not.toContain('***')
  })
})

describe('what is derived', () => {
  const logOf = (secrecy, value, text, result, message) =>
    redactorOf('log', (secrets) => {
      secrets.add(value, secrecy)
      secrets.addPiecesOf(text, result)
    }).line(message)

  it.each([
    ['text', 'abc-def', 'ABC-DEF', 'ABC-DEF', '***'],
    ['a list', 'abc-def', ['abc', 'def'], 'abc def', '*** ***'],
    ['a number', '1234', 1235, '1235', '***'],
    ['a numeral', '[1.10]', [new Numeral('1.10', 1.1)], '1.10 1.1', '*** ***'],
    ['an incomplete text', 'abc', new Incomplete('xabc', [{ asked: 'env.B' }]), 'xabc env.B', '*** env.B'],
    ['a very short one', 'q7', 'Q7', "'Q7'", "'***'"],
  ])('from a credential is one: %s', (_, value, result, message, shown) => {
    expect(logOf('credential', value, value, result, message)).toBe(shown)
  })

  it.each([
    'upper(env.A_TOKEN)',
    "replace(env.A_TOKEN, '-', '')",
    "split(trim(env.A_TOKEN), '-')[1]",
    "match(env.A_TOKEN, '-(.*)')",
    'lower(upper("a${env.A_TOKEN}"))',
    "join(split(env.A_TOKEN, '-'), '+')",
    "format('{0}x', fromJSON(toJSON([env.A_TOKEN]))[0])",
  ])('by %s is shown nowhere', async (expression) => {
    const { log, summary, outputs } = await show(`v = ${expression}\na: v == 'x'`, {
      env: { A_TOKEN: 'oak-pine' },
    })
    expect(log).toContain('***')
    expect(log + summary + outputs.reason + outputs.report).not.toMatch(/oak|pine/i)
    expect(outputs.v).toMatch(/pine/i)
  })

  it('from a tag keeps its reason in the log, and is hidden in outputs', async () => {
    const { log, outputs } = await show("replace(env.TAG, 'v', '') == '1.5.0'", { env: { TAG: 'v1.4.0' } })
    expect(log).toContain("'1.4.0' differs from '1.5.0'")
    expect(outputs.reason).toContain("'***' differs from '1.5.0'")
  })

  it('is shown around a credential that is still whole, or that it owes nothing to', () => {
    expect(logOf('credential', 'abc-def', 'abc-def', 'use abc-def now', 'use abc-def now')).toBe(
      'use *** now',
    )
    expect(logOf('credential', 'abc-def', 'v1.4 abc-def', ['1.4', 'abc'], '1.4 abc')).toBe('1.4 ***')
    expect(logOf('credential', '10', 'v1.10.0', '1.10.0', '1.10.0')).toBe('1.10.0')
  })

  it.each([
    '1.4.0',
    'feature/ABC-1234-add-login',
    '1.0.0-20240101120000',
    'internationalization',
    'a1b2c3d4e5f',
  ])('from an ordinary variable is shown in the log: %s', (piece) =>
    expect(logOf('environment', `v${piece}`, `v${piece}`, piece, piece)).toBe(piece),
  )

  it.each(['a1b2c3d4e5f6', 'qWEhdkaLPzmvnb'])('unless it looks like a key: %s', (piece) => {
    expect(logOf('environment', `me ${piece}`, `me ${piece}`, ['me', piece], `'me' ${piece}`)).toBe(
      "'me' ***",
    )
  })

  it('or stands in a field that is named like one', async () => {
    const env = { CONFIG: '{"host":"inner","db":{"passwords":["pine"]}}' }
    const source = 'json(string(env.CONFIG)).db.passwords[0] == json(string(env.CONFIG)).host'
    const { log, report } = await show(source, { env })
    expect(log).toContain("'***' differs from 'inner'")
    expect(report.reason).toContain("'***' differs from '***'")
  })

  it('or is the password of a URL', () => {
    const fill = (secrets) => secrets.addVariable('DATABASE_URL', 'postgres://me:sesame@h/db')
    expect(redactorOf('log', fill).line('me sesame@h')).toBe('me ***@h')
  })
})

describe('an ordinary variable', () => {
  const options = {
    env: { MODE: 'test' },
    workingDirectory: scratch({ 'test/report.xml': '', name: 'test' }),
  }

  it('is shown in the log and the summary, and hidden in outputs', async () => {
    const { log, summary, outputs } = await show("'1.4.0' == env.TAG", { env: { TAG: '1.5.0' } })
    for (const text of [log, summary]) expect(text).toContain("'1.4.0' differs from '1.5.0'")
    expect(outputs.reason).toBe("'1.4.0' == env.TAG is false: '1.4.0' differs from '***'")
    expect(outputs.report).not.toContain('1.5.0')
  })

  it('is hidden wherever escaping would keep the runner from masking it', async () => {
    const { log, summary } = await show('env.A == env.B', { env: { A: 'a<b>c', B: 'two\nlines' } })
    expect(log).toContain("'a<b>c' differs from '***'")
    expect(summary).toContain("'***' differs from '***'")
  })

  it.each([
    "env.MODE != 'x' and exists('test/report.xml')",
    "exists('test/report.xml') and env.MODE != 'x'",
    '<and><contains string="${env.MODE}" substring="e"/><available file="test/report.xml"/></and>',
    '<contains string="${env.MODE}" substring="e"/><available file="${basedir}/test/report.xml"/>',
  ])('is hidden only where it was used: %s', async (source) => {
    const { reason } = (await show(source, options)).outputs
    expect(reason).toContain("'***'")
    expect(reason).toContain(' test/report.xml')
    expect(reason).not.toContain("'test'")
  })

  it("leaves alone the source's own words, and data that has the same letters", async () => {
    const { outputs } = await show(
      "test: env.MODE != 'test'\nb: read('name') == 'x' and exists('test')",
      options,
    )
    expect(outputs.reason).toBe(
      "test: env.MODE != 'test' is false: '***' equals '***'; b: read('name') == 'x' is false: 'test' differs from 'x'",
    )
    expect(outputs.report).toContain('exists test')
  })

  it.each([
    'exists("${env.MODE}/gone")',
    'not exists(env.MODE)',
    'env.MODE > 1',
    "v = env.MODE\na: exists(v + '/gone')",
    'v = [env.MODE]\na: all(v, x => exists("${x}/gone"))',
    'v = upper(env.MODE)\na: exists(lower(v) + "/gone")',
    'any(split(env.MODE), x => x > 1)',
    'v = env.MODE\na: <available file="${v}/gone"/>',
    'false else "Not in ${env.MODE}."',
    'env.MODE',
    '<available file="${env.MODE}/gone"/>',
    '<property name="p" value="${env.MODE}/gone"/><available file="${p}"/>',
    '<property name="p" value="${env.MODE}/gone"/><expression>exists(p)</expression>',
    '<file id="f" file="${env.MODE}/gone"/><resourceexists><file refid="f"/></resourceexists>',
    '<macrodef name="m"><attribute name="a"/><sequential><fail message="@{a}"/></sequential></macrodef><m a="${env.MODE}"/>',
    '<fail message="in ${env.MODE}"><condition><and/></condition></fail>',
    '<length string="a" length="${env.MODE}"/>',
    '<or><not><and/></not><and><or/><available file="${env.MODE}"/></and><available file="${env.MODE}/gone"/></or>',
  ])('is followed through %s', async (source) => {
    const { outputs, logged } = await show(source, options)
    expect(logged.reason).toMatch(/\btest\b/)
    expect(outputs.reason).toContain('***')
    expect(outputs.reason + outputs.report).not.toMatch(/\btest\b/)
  })

  it('leaves alone a written message, and the same letters beside a value that holds it', async () => {
    const { outputs } = await show(
      "mode = env.MODE\na: mode != '' and not exists('test') else 'Run the test.'",
      options,
    )
    expect(outputs.reason).toMatch(/^Run the test\. \(a: .*exists test /)
    expect(outputs.mode).toBe('test')
  })

  it('leaves no mark in any channel', async () => {
    const { everything } = await show("a: env.MODE == 'x'\nb: env.MODE > 1", { ...options, wait: '20ms' })
    expect(everything).not.toMatch(/[\ufdd0-\ufdd2]/)
  })
})

describe('an excerpt', () => {
  const env = { A_TOKEN: 'a-long-credential', B_TOKEN: 'two words', MODE: 'test' }

  it.each([
    ["'a-long-credential' == oops()", "'***' == oops()", 9],
    ["oops() == 'a-long-credential'", "oops() == '***'", 0],
    ["http('http://me:pw@h/?api-key=abcdef') and oops()", "http('http://***@h/?api-key=***') and oops()", 38],
    ['1 == two words', '1 == ***', 5],
    ["'test' == env.MODE and env.MODE", "'test' == env.MODE and env.MODE", 23],
  ])('of %s is redacted, with the caret in its place', async (source, line, caret) => {
    const { logged, report } = await show(source, { env })
    for (const { error } of [logged, report]) expect(error.excerpt).toEqual([line, `${' '.repeat(caret)}^`])
  })
})

describe('a long line', () => {
  it('is cut between words, and never inside a known value', () => {
    const redactor = redactorOf('log', (secrets) => secrets.add('one two three', 'environment'))
    const filler = 'x'.repeat(2990)
    expect(redactor.line(`${filler} one two three`)).toBe(`${filler} ***`)
    expect(redactor.line(`${filler} 123456789`)).toBe(`${filler} 123456789`)
    expect(redactor.line(`${filler} 1234567890`)).toBe(`${filler} … (cut: 11 more characters)`)
  })
})
