import { describe, expect, it } from 'vitest'
import { defineCondition, evaluate } from '../../dist/library.mjs'
import { ROOT, runAction, runCli, startNode } from '../support/run.js'
import { scratch } from '../support/scratch.js'

describe('evaluate', () => {
  it('returns the report, and prints nothing', async () => {
    const lines = []
    const report = await evaluate(
      'a: n > 1\nb: <echo message="hi"/><condition property="p"><and/></condition>',
      {
        properties: { n: 2 },
        onLog: (line) => lines.push(line),
      },
    )
    expect(report).toMatchObject({
      result: 'true',
      passed: true,
      failed: [],
      properties: { p: 'true' },
      checks: [{ name: 'a' }, { name: 'b' }],
    })
    expect(lines).toEqual(['[echo] hi'])
  })

  it('reports a mistake, and does not reject', async () => {
    expect(await evaluate('')).toMatchObject({ result: 'error', passed: false })
    expect(await evaluate('true', { wait: 'soon' })).toMatchObject({ result: 'error' })
    expect(await evaluate(42)).toMatchObject({
      result: 'error',
      reason: expect.stringMatching(/must be text/),
    })
    expect(await evaluate('true', { stablefor: '1s' })).toMatchObject({
      result: 'error',
      reason: expect.stringMatching(/did you mean stableFor/),
    })
  })

  it('ends when its signal aborts', async () => {
    const controller = new AbortController()
    const report = await evaluate("exists('absent')", {
      wait: '1h',
      signal: controller.signal,
      onLog: () => controller.abort(),
    })
    expect(report).toMatchObject({ result: 'error', reason: expect.stringMatching(/^cancelled/) })
  })

  it('leaves nothing behind that keeps a program running', async () => {
    const script = `
      import net from 'node:net'
      import { evaluate } from '${ROOT}/dist/library.mjs'
      const server = net.createServer((socket) => socket.unref()).listen(0, '127.0.0.1').unref()
      await new Promise((done) => server.on('listening', done))
      const properties = { base: 'http://127.0.0.1:' + server.address().port }
      console.log((await evaluate('hangs: http(base)\\nquick: true', { wait: '1s', properties })).result)`
    expect(await startNode(['--input-type=module', '-e', script]).done).toMatchObject({
      status: 0,
      log: 'false\n',
    })
  })
})

describe('defineCondition', () => {
  defineCondition({
    name: 'divisible',
    attributes: { value: { type: 'integer', required: true }, by: { type: 'integer', default: 2 } },
    positional: ['value'],
    evaluate: ({ value, by }) => ({ holds: value % by === 0, reason: `${value} leaves ${value % by}` }),
  })

  it('adds a condition to both syntaxes, with validation', async () => {
    expect(await evaluate('divisible(4) and divisible(9, by=3)')).toMatchObject({ result: 'true' })
    expect(await evaluate('<divisible value="7"/>')).toMatchObject({
      result: 'false',
      reason: 'divisible 7 leaves 1',
    })
    expect((await evaluate("divisible('x')")).reason).toMatch(/not a whole number/)
    expect((await evaluate('divisable(4)')).reason).toMatch(/did you mean divisible/)
  })

  it('retries what is not there yet, and nothing else', async () => {
    let calls = 0
    defineCondition({
      name: 'third',
      evaluate: (_, { notYet }) => (++calls < 3 ? Promise.reject(notYet('soon')) : true),
    })
    defineCondition({ name: 'throws', evaluate: () => Promise.reject(new Error('boom')) })
    expect(await evaluate('third()', { wait: '1h' })).toMatchObject({ result: 'true', attempts: 3 })
    expect(await evaluate('not throws()', { wait: '1h' })).toMatchObject({
      result: 'error',
      reason: 'throws failed: boom',
    })
  })

  it.each([['yes'], [1], [undefined], [{ holds: 'false' }]])(
    'does not take %j for a verdict',
    async (answer) => {
      defineCondition({ name: 'vague', evaluate: () => answer })
      expect(await evaluate('vague() or true')).toMatchObject({ result: 'error' })
    },
  )

  it.each([
    [{ name: 'equals', evaluate: () => true }, /built-in condition/],
    [{ name: 'a b', evaluate: () => true }, /needs a name/],
    [{ name: 'a' }, /needs an evaluate function/],
    [{ name: 'a', attributes: { n: 'int' }, evaluate: () => true }, /type of n must be/],
    [{ name: 'a', positional: ['n'], evaluate: () => true }, /not among its attributes/],
  ])('refuses %j', (declaration, message) => {
    expect(() => defineCondition(declaration)).toThrow(message)
  })
})

describe.concurrent('plugins', () => {
  const cwd = scratch({
    'object.mjs': "export default { name: 'one', summary: 'The first.', evaluate: () => true }",
    'my plugins/list.cjs':
      "module.exports = [{ name: 'two', evaluate: (_, { property }) => property('p') === 'v' }]",
    'function.mjs':
      "export default ({ defineCondition }) => defineCondition({ name: 'three', evaluate: async () => true })",
    'broken.mjs': 'export default {',
    'stuck.mjs': 'await new Promise(() => {})',
    'hangs.mjs': "export default { name: 'hangs', evaluate: () => new Promise(() => {}) }",
    'stray.mjs':
      "export default { name: 'stray', evaluate: () => new Promise(() => setTimeout(() => { throw new Error('stray') })) }",
  })

  it('loads each form of module', async () => {
    const inputs = {
      plugins: 'object.mjs\nmy plugins/list.cjs, function.mjs',
      condition: 'one() and two() and three()',
      properties: 'p=v',
    }
    expect(await runAction(inputs, { cwd })).toMatchObject({ status: 0, result: 'true' })
    expect((await runCli(['--plugins', 'object.mjs', '--help', 'one'], { cwd })).stdout).toContain(
      'The first.',
    )
  })

  it.each([
    ['broken.mjs', 'true', 'error', /broken.mjs could not be loaded/],
    ['stuck.mjs', 'true', 'error', /can never happen/],
    ['stray.mjs', 'stray()', 'error', /unexpected failure: stray/],
    ['hangs.mjs', 'not hangs()', 'false', /gave no answer in time/],
  ])('fails cleanly with %s', async (plugins, condition, result, reason) => {
    const run = await runAction({ plugins, condition, wait: '1s' }, { cwd })
    expect(run).toMatchObject({ status: 1, result, reason: expect.stringMatching(reason), stderr: '' })
  })
})
