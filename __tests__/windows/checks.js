import { expect } from 'vitest'

/** Expects each source to hold. They run as one checklist, since a start is slow under Wine. */
export async function expectAll(runAction, sources, options) {
  const run = await runAction(sources.map((source, index) => `c${index}: ${source}`).join('\n'), options)
  expect(
    sources.filter((_, index) => run.outputs[`c${index}`] !== 'true'),
    run.log,
  ).toEqual([])
  expect(run.status, run.log).toBe(0)
}
