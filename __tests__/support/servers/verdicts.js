import { expect, it } from 'vitest'
import { evaluate } from '../../../src/index.ts'
import { runAction } from '../run.js'

/** Runs the action, and expects the result and a reason that has this text or fits this pattern. */
export async function expectVerdict(inputs, result, reason, options) {
  const run = await runAction(inputs, options)
  expect({ result: run.result, reason: run.reason }).toEqual({ result, reason: expect.any(String) })
  expect(run.reason).toMatch(reason)
  return run
}

const fill = (text, words = {}) => text.replace(/\b[A-Z][A-Z_]+\b/g, (word) => words[word] ?? word)

/**
 * A test for each `[condition, result, reason]`. Servers get their ports only later, so a condition says `PORT`
 * or the like, and `setting()` returns `{ words: { PORT }, ...optionsOfRunAction }`.
 */
export function itGives(rows, setting) {
  it.concurrent.each(rows)('%s is %s', async (condition, result, reason) => {
    const { words, ...options } = setting()
    await expectVerdict(fill(condition, words), result, reason, options)
  })
}

/**
 * As `expectVerdict`, but in process. A result of `true?` is a pass with a doubt, and `reason` is then looked for in
 * the warning; any other result has no warning.
 */
export async function expectFinding(condition, result, reason, { words, cwd, env = {}, ...options } = {}) {
  const report = await evaluate(fill(condition, words), { workingDirectory: cwd, env, ...options })
  const [warning] = report.warnings
  expect(report.result + (warning ? '?' : ''), warning ?? report.reason).toBe(result)
  expect(warning ?? report.reason).toMatch(reason)
  return report
}

/** As `itGives`, but in process. */
export function itFinds(rows, setting) {
  it.each(rows)('%s is %s', (condition, result, reason) =>
    expectFinding(condition, result, reason, setting()),
  )
}

/**
 * For each `[address, works, reason]`: the server's own client can or cannot work there, and `name(address)` says
 * the same. `client(address)` rejects where it cannot.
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
    await expectFinding(`${name}(address)`, String(works), reason, { ...options, properties: { address } })
  })
}
