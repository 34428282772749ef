import { expect, it } from 'vitest'
import { evaluate } from '../../../src/index.ts'
import { runAction } from '../run.js'

/** Runs the action, and expects this result and a reason that contains this text or matches this pattern. */
export async function expectVerdict(inputs, result, reason, options) {
  const run = await runAction(inputs, options)
  expect({ result: run.result, reason: run.reason }).toEqual({ result, reason: expect.any(String) })
  expect(run.reason).toMatch(reason)
  return run
}

const fill = (text, words = {}) => text.replace(/\b[A-Z][A-Z_]+\b/g, (word) => words[word] ?? word)

/**
 * Adds a test for each `[condition, result, reason]`. Ports are not known until the servers start, so a
 * condition uses a placeholder such as `PORT`, and `setting()` returns
 * `{ words: { PORT }, ...optionsOfRunAction }`.
 */
export function itGives(rows, setting) {
  it.concurrent.each(rows)('%s is %s', async (condition, result, reason) => {
    const { words, ...options } = setting()
    await expectVerdict(fill(condition, words), result, reason, options)
  })
}

/**
 * Like `expectVerdict`, but in process. The result `true?` means a pass with a doubt, and `reason` is then
 * matched against the warning. Any other result must have no warning.
 */
export async function expectInProcess(condition, result, reason, { words, cwd, env = {}, ...options } = {}) {
  const report = await evaluate(fill(condition, words), { workingDirectory: cwd, env, ...options })
  const [warning] = report.warnings
  expect(report.result + (warning ? '?' : ''), warning ?? report.reason).toBe(result)
  expect(warning ?? report.reason).toMatch(reason)
  return report
}

/** Like `itGives`, but in process. */
export function itGivesInProcess(rows, setting) {
  it.each(rows)('%s is %s', (condition, result, reason) =>
    expectInProcess(condition, result, reason, setting()),
  )
}

/**
 * For each `[address, works, reason]`, tests that the server's own client and the condition `name(address)`
 * both agree with `works`. `client(address)` must reject if the client fails.
 */
export function itAgreesWith(client, name, rows, setting) {
  it.each(rows)(`${name} agrees with the client that %s is %s`, async (written, works, reason) => {
    const { words, ...options } = setting()
    const address = fill(written, words)
    const failure = await client(address).then(
      () => undefined,
      (error) => error,
    )
    expect(failure === undefined, failure?.message).toBe(works)
    await expectInProcess(`${name}(address)`, String(works), reason, { ...options, properties: { address } })
  })
}
