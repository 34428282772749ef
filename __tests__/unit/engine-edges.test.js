import { describe, expect, it } from 'vitest'
import { defineCondition, evaluate } from '../../src/index.ts'
import { show } from '../support/channels.js'
import { NEVER, onFakeClock } from '../support/fake-clock.js'
import { scratch } from '../support/scratch.js'

const workingDirectory = scratch({
  'a.txt': 'text',
  'server.log': `${'starting\n'.repeat(200)}out of memory\n`,
})
const ask = (source, options) => evaluate(source, { workingDirectory, env: {}, ...options })

defineCondition({ name: 'silent', evaluate: () => NEVER })
defineCondition({ name: 'down', evaluate: () => ({ holds: false, reason: 'refuses' }) })
defineCondition({ name: 'slow', evaluate: () => new Promise((resolve) => setTimeout(resolve, 5000, true)) })
const askOnFakeClock = (source, options) => onFakeClock(() => ask(source, options))

describe('statements', () => {
  it('read <checksum property> as the condition only where it ends a snippet', async () => {
    const checksum = '<checksum file="a.txt" property="sum"/>'
    expect((await ask(checksum)).result).toBe('false')
    expect((await ask(`${checksum}<isset property="sum"/>`)).result).toBe('true')
    expect((await ask(`<project>${checksum}<fail unless="sum"/></project>`)).result).toBe('true')
  })

  it('may hold any number of blocks side by side', async () => {
    expect((await ask(`${'<sequential><echo/></sequential>'.repeat(600)}<and/>`)).result).toBe('true')
  })

  it('keep a <local> to its block', async () => {
    const inner = '<local name="p"/><property name="p" value="in"/><equals arg1="${p}" arg2="in"/>'
    const { checks } = await ask(
      `<property name="p" value="out"/><sequential>${inner}</sequential><equals arg1="\${p}" arg2="out"/>`,
    )
    expect(checks.map(({ result }) => result)).toEqual(['true', 'true'])
  })

  it('are all known before the first one runs', async () => {
    const said = []
    const { result } = await ask('<echo message="ran"/><nonsense/><and/>', {
      onLog: (line) => said.push(line),
    })
    expect([result, said]).toEqual(['error', []])
  })

  it('may share an id where they are no checks', async () => {
    expect((await ask('<path id="p"/><path id="p"/><isreference refid="p"/>')).result).toBe('true')
  })

  it('read a reference as text, and leave an unknown one as written', async () => {
    const source =
      '<string id="s" value="x"/><equals arg1="${toString:s} ${toString:no}" arg2="x $${toString:no}"/>'
    expect((await ask(source)).result).toBe('true')
  })
})

describe('a wait', () => {
  it.each([
    ['<property name="p" value="a"/><equals arg1="${p}" arg2="b"/>', 'false'],
    ['<resourcecount refid="none" count="1"/>', 'error'],
  ])('is not spent on %s', async (source, result) => {
    expect(await askOnFakeClock(source, { wait: '1m', interval: '10s' })).toMatchObject({
      result,
      attempts: 1,
    })
  })

  it('is the only thing that stops a slow entry once another has failed', async () => {
    const { checks } = await askOnFakeClock('a: false\nb: slow()')
    expect(checks.map(({ result }) => result)).toEqual(['false', 'true'])
  })

  it('says what its else says, also when an attempt is cut off', async () => {
    const report = await askOnFakeClock("db: silent() else 'start the database'", { wait: '1s' })
    expect(report).toMatchObject({ result: 'false', checks: [{ message: 'start the database' }] })
  })

  it('says how long it took only of the checks that held it up', async () => {
    const { checks } = await askOnFakeClock('<and/><down/>', { wait: '2s', interval: '1s' })
    expect(checks.map(({ note }) => note)).toEqual([undefined, 'not ready after 2s, 2 attempts'])
  })

  it('names the last condition that a <waitfor> evaluated, when it cuts that off', async () => {
    const source = '<waitfor checkevery="700"><and><down/><silent/></and></waitfor>'
    expect((await askOnFakeClock(source, { wait: '1s' })).reason).toMatch(
      /no answer in time: .*down refuses$/,
    )
  })

  it('calls no entry ready that never had to wait, or that failed', async () => {
    const log = []
    await askOnFakeClock('a: down()\nb: slow()\nc: down()', {
      wait: '10s',
      interval: '1s',
      onLog: (line) => log.push(line),
    })
    expect(log.join('\n')).toContain('waiting for a')
    expect(log.join('\n')).not.toContain('is ready')
  })

  it('shows the end of a text that it kept reading', async () => {
    const [check] = (await ask("contains(read('server.log'), 'listening')", { wait: '1ms' })).checks
    expect(check.reason).toContain("that text is read('server.log')")
    expect(JSON.stringify(check.evidence)).toContain('out of memory')
  })
})

describe('an error', () => {
  it('is told once, by the condition at fault, whatever held beside it', async () => {
    const [{ explanation }] = (await ask("exists('a.txt') and read('none') == ''")).checks
    expect(explanation).toMatchObject({
      result: 'error',
      reason: '',
      children: [{ result: 'true' }, { result: 'error', reason: 'none does not exist' }],
    })
  })

  it('about an absent value points at that value', async () => {
    const source = "contains('text', env.NONE)"
    expect((await ask(source)).error.location.column).toBe(source.indexOf('env') + 1)
  })

  it('in a long line shows its surroundings, with the caret under it', async () => {
    const padding = 'true and '.repeat(30)
    const { log } = await show(`${padding}nonsense() and ${padding}true`)
    const [line, caret] = log.split('\n')
    expect(line).toMatch(/^ {2}1 \| ….{150,200}…$/)
    expect(caret).toBe(`${'    |'.padEnd(line.indexOf('nonsense'))}^`)
  })
})

it('advises on an empty search in the syntax of the source', async () => {
  const options = { properties: { part: '' } }
  expect((await ask('<contains string="a" substring="${part}"/>', options)).warnings[0]).toContain('<equals>')
  expect((await ask("contains('a', part)", options)).warnings[0]).toContain("|| ''")
})

it('reads || as a choice where text is wanted, and as `or` where a flag is', async () => {
  const properties = { none: '', word: 'text', off: 'false', on: 'true' }
  expect((await ask("contains(none || word, 'ex')", { properties })).result).toBe('true')
  expect((await ask("contains('A', 'a', casesensitive=off || on)", { properties })).result).toBe('false')
})

it('retries a mistake in an item of a list that may change, and no other', async () => {
  const changing = await ask("all(split(read('a.txt')), line => line > 0)", { wait: '600ms' })
  expect(changing).toMatchObject({ result: 'error', timedOut: true })
  const fixed = await ask("all(['text'], line => line > 0)", { wait: '1h' })
  expect(fixed).toMatchObject({ result: 'error', attempts: 1 })
})

it('doubts isset of an empty property in an expression, but not in XML, where -Dname= is usual', async () => {
  const properties = { skip: '' }
  expect((await ask('isset(skip)', { properties })).warnings).toHaveLength(1)
  expect(await ask('<isset property="skip"/>', { properties })).toMatchObject({
    result: 'true',
    warnings: [],
  })
})
