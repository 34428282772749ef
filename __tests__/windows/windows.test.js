import { expect, it } from 'vitest'
import { describeOnWindows } from '../support/windows.js'

describeOnWindows('the system', ({ runAction }) => {
  it('is Windows', async () => {
    const run = await runAction("os('windows') and os('winnt') and not os('unix')")
    expect(run, run.log).toMatchObject({ status: 0, result: 'true' })
  })
})
