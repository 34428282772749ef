import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { DEFINITIONS } from '../../src/registry/all.ts'
import { check, evaluate } from '../../src/index.ts'
import { scratch } from '../support/scratch.js'

const found = async (source, options) =>
  (await check(source, options)).map(({ code, range: { start, end }, fix }) => {
    const marked = source.split('\n')[start.line - 1].slice(start.column - 1, end.column - 1)
    return `${code} ${marked}${fix ? ` → ${fix}` : ''}`
  })

describe('check', () => {
  it('gives all problems, in texts, lambdas and XML, and goes on after a syntax error', async () => {
    const source = [
      'a: 1 +',
      "b: contains(nosuch(1), 'a', casesensitiv=true) and a",
      'c: "${semver(env.V).majr}" == \'1\'',
      "d: all(commits(), c => matches(c.subjct, '('))",
      "e: <and><os famly='unix'/><expression>now().weekday != 'Fridy'</expression></and>",
    ]
    expect(await found(source.join('\n'))).toEqual([
      'syntax ',
      'unknown-function nosuch',
      'unknown-attribute casesensitiv → casesensitive',
      'unknown-field majr → major',
      'unknown-field subjct → subject',
      "bad-literal '('",
      'unknown-attribute famly → family',
      "bad-literal 'Fridy' → 'Friday'",
    ])
  })

  it('lets a name through that may be given later, unless it is near one of the source', async () => {
    expect(
      await found("version = '1'\na: limit > 1 and versions != '' and a and tag == 'v1'\ntag: true"),
    ).toEqual([])
    expect(await found("version = '1'\na: versoin == '1'")).toEqual(['near-name versoin → version'])
    expect(await found("version = '1'\na: versoin == '1'", { properties: { versoin: 1 } })).toEqual([])
  })

  it('knows of variables and plugins only what it is told', async () => {
    const source = "github.brand_new == 1 and onCall('web')"
    expect(await found(source)).toEqual(['unknown-name github.brand_new', 'unknown-function onCall'])
    expect(await found(source, { env: { GITHUB_BRAND_NEW: '1' }, plugins: ['not-there.mjs'] })).toEqual([])
  })

  it('shows no credential', async () => {
    expect(
      JSON.stringify(await check("http('https://me:hunter2hunter2@example.test') == 200")),
    ).not.toContain('hunter2')
  })

  it('has a signature for every value', () => {
    expect(DEFINITIONS.filter(({ kind, gives }) => kind.name === 'value' && !gives?.kinds.length)).toEqual([])
  })

  it("keeps the fields of GitHub's events within 300 KB", () => {
    expect(
      fs.statSync(path.join(import.meta.dirname, '../../src/engine/checking/event-fields.json')).size,
    ).toBeLessThan(300_000)
  })
})

describe('in a run', () => {
  it('an error that is not reached is a warning, under strict too', async () => {
    expect(await evaluate("true or 'a' > 'b'", { strict: true })).toMatchObject({
      result: 'true',
      warnings: [expect.stringContaining('no order')],
    })
  })

  it.each([
    ["exists('never') == 200", false],
    ["json('never.json').size > 'big'", false],
    ["exists('never') and github.ref != 'main'", true],
  ])('%s is not retried', async (source, strict) => {
    expect(await evaluate(source, { wait: '1h', env: {}, strict })).toMatchObject({
      result: 'error',
      attempts: 1,
      timedOut: false,
    })
  })

  it('what the event or the runner really has is no problem', async () => {
    const GITHUB_EVENT_PATH = path.join(scratch({ 'e.json': '{"brand_new":[{"a":1}]}' }), 'e.json')
    const source = "github.event.brand_new.*.a == [1] and runner.os == 'FreeBSD'"
    expect(await evaluate(source, { env: { GITHUB_EVENT_PATH, RUNNER_OS: 'FreeBSD' } })).toMatchObject({
      result: 'true',
      warnings: [],
    })
  })
})

describe('a check that names another', () => {
  const run = (source, options) =>
    evaluate(source, { workingDirectory: scratch(), env: { PATH: process.env.PATH }, ...options })
  const verdicts = ({ checks }) => checks.map(({ result }) => result)

  it('waits until that has passed', async () => {
    const source =
      "late: exists('made')\nthen: late and command('sh', '-c', 'test -f made && echo >> runs')\nonce: then and size('runs') == 1"
    const report = await run(source, { wait: '30s', start: 'sleep 0.3; touch made' })
    expect(report).toMatchObject({ result: 'true' })
    await report.start.stop()
  })

  it('does not take a false that is still waited for as the answer', async () => {
    expect(verdicts(await run("a: exists('never')\nb: not a", { wait: '600ms' }))).toEqual(['false', 'false'])
  })

  it('does not wait for an advisory one', async () => {
    expect(await run("a?: exists('never')\nb: not a", { wait: '1h' })).toMatchObject({ result: 'true' })
  })

  it('gives way to a property, and never hangs in a circle', async () => {
    expect(await run("tag: tag == 'v1'\nb: tag == 'v1'", { properties: { tag: 'v1' } })).toMatchObject({
      result: 'true',
    })
    expect(await run('a: v\nv = b\nb: a', { wait: '1h' })).toMatchObject({
      result: 'error',
      reason: expect.stringContaining('circle'),
    })
  })
})

describe('what does not depend on the item', () => {
  const counting = "command('sh', '-c', 'echo >> runs; echo 2')"

  it.each([
    [`all([1, 2, 3], n => n * ${counting} > 0)`, 1],
    [`all([1, 2], m => all([1, 2, 3], n => m + n > 0 and n * ${counting} > 0))`, 1],
    [
      `all([1, 2], m => all([1, 2, 3], n => n * (m * command('sh', '-c', 'echo >> runs; echo $0', m)) > 0))`,
      2,
    ],
    // A lambda that ignores its item is there to repeat something.
    [`all([1, 2, 3], n => ${counting} == 2)`, 3],
  ])('%s runs it %i times', async (source, runs) => {
    const workingDirectory = scratch()
    expect(await evaluate(source, { workingDirectory })).toMatchObject({ result: 'true' })
    expect(fs.statSync(path.join(workingDirectory, 'runs')).size).toBe(runs)
  })
})
