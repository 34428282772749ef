import { describe, expect, it } from 'vitest'
import { defineCondition, evaluate } from '../../src/index.ts'
import { scratch, writeFiles } from '../support/scratch.js'

const FOR_EVER = '1h'

/** Writes a file, and holds. */
defineCondition({
  name: 'writes',
  attributes: { name: 'text' },
  positional: ['name'],
  evaluate: ({ name }, { basedir }) => writeFiles(basedir, { [name]: 'FATAL' }) ?? true,
})
defineCondition({ name: 'hangs', evaluate: () => new Promise(() => {}) })

const run = (source, abortIf, options) =>
  evaluate(source, { abortIf, workingDirectory: scratch({ 'ok.json': '{"a":{}}' }), ...options })

describe('abort-if', () => {
  it('ends the wait as false, also where the condition had nothing to read yet', async () => {
    const source = "up: writes('crash') and read('absent') == 'x'\nother: true"
    const report = await run(source, "exists('crash')", { wait: FOR_EVER })
    expect(report).toMatchObject({
      result: 'false',
      timedOut: false,
      failed: ['abort-if', 'up'],
      error: undefined,
    })
    expect(report.reason).toMatch(/^abort-if holds: exists crash is a file/)
  })

  it.each([[FOR_EVER], [undefined]])(
    'forbids a pass that came at the same moment (wait: %s)',
    async (wait) => {
      const report = await run("writes('crash')", "exists('crash')", { wait, interval: FOR_EVER })
      expect(report).toMatchObject({ result: 'false', failed: ['abort-if'] })
    },
  )

  it('forbids the pass of advice alone', async () => {
    expect((await run("a?: exists('absent')", 'true', { wait: FOR_EVER })).result).toBe('false')
  })

  it('leaves no trace in a pass', async () => {
    const report = await run('a: true', "exists('crash') or false", { wait: FOR_EVER, strict: true })
    expect(report).toMatchObject({ result: 'true', checks: [{ name: 'a' }], warnings: [] })
  })

  it('waits for what it has to read', async () => {
    const report = await run("writes('log')", "read('log') == 'other'", { wait: FOR_EVER })
    expect(report).toMatchObject({ result: 'true', warnings: [] })
  })

  it.each([
    ["exsts('x')", FOR_EVER, /^abort-if: unknown function exsts/],
    ['1 +', FOR_EVER, /^abort-if: /],
    ['a: false', FOR_EVER, /^abort-if: this takes one expression/],
    ['misspelt', FOR_EVER, /^abort-if: .*misspelt/],
    ["contains(read('absent'), 'FATAL')", '50ms', /^abort-if: absent does not exist/],
    ["contains(read('absent'), 'FATAL')", undefined, /^abort-if: absent does not exist/],
    ['hangs()', '50ms', /^abort-if: hangs gave no answer/],
  ])('is an error, and no pass, with %s (wait: %s)', async (abortIf, wait, reason) => {
    expect(await run('true', abortIf, { wait })).toMatchObject({
      result: 'error',
      reason: expect.stringMatching(reason),
    })
  })

  it('leads with its else, and refuses a value entry, which it cannot see', async () => {
    expect((await run('true', "true else 'See the log.'")).reason).toMatch(/^See the log/)
    expect((await run("dir = 'out'", 'exists("${dir}/crash")')).reason).toMatch(/^abort-if: dir is a value/)
  })

  it('is checked by validate', async () => {
    expect((await run('true', "exsts('x')", { validate: true })).result).toBe('error')
    expect((await run('true', 'true', { validate: true })).result).toBe('true')
  })

  it('warns that it had no answer, where the wait fails anyway', async () => {
    expect(await run("exists('absent')", "read('log') == 'x'", { wait: '300ms' })).toMatchObject({
      result: 'false',
      timedOut: true,
      warnings: [expect.stringMatching(/^abort-if: /)],
    })
  })

  it.each([
    "json('ok.json').error == 'fatal'",
    "contains(json('ok.json').error.message, 'fatal')",
    "json('ok.json').error.isFatal",
    "any(json('ok.json').errors, e => e.level == 'fatal')",
    "match(read('ok.json'), 'FATAL (.*)') == 'disk'",
  ])('does not doubt what is absent until something fails: %s', async (abortIf) => {
    expect(await run('true', abortIf, { strict: true })).toMatchObject({ result: 'true', warnings: [] })
  })

  it('raises the other doubts of its false, since that lets the gate pass', async () => {
    const abortIf = "resourcecontains('app.log', 'FATAL')"
    const doubt = expect.stringMatching(/^abort-if: .*app\.log/)
    expect(await run('true', abortIf)).toMatchObject({ result: 'true', warnings: [doubt] })
    expect(await run('true', abortIf, { strict: true })).toMatchObject({ result: 'error', reason: doubt })
  })
})
