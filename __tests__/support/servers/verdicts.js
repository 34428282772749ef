import { expect, it } from 'vitest'
import { runAction } from '../run.js'

/** Runs the action, and expects the result and a reason that has this text or fits this pattern. */
export async function expectVerdict(inputs, result, reason, options) {
  const run = await runAction(inputs, options)
  expect({ result: run.result, reason: run.reason }).toEqual({ result, reason: expect.any(String) })
  expect(run.reason).toMatch(reason)
  return run
}

/**
 * A test for each `[condition, result, reason]`. Servers get their ports only later, so a condition says `PORT`
 * or the like, and `setting()` returns `{ words: { PORT }, ...optionsOfRunAction }`.
 */
export function itGives(rows, setting) {
  it.concurrent.each(rows)('%s is %s', async (condition, result, reason) => {
    const { words = {}, ...options } = setting()
    const filled = condition.replace(/\b[A-Z][A-Z_]+\b/g, (word) => words[word] ?? word)
    await expectVerdict(filled, result, reason, options)
  })
}
