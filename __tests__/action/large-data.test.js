import { describe, expect, it } from 'vitest'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const MIB = 1024 * 1024
const filled = (start, unit, end, mebibytes) => start + unit.repeat((mebibytes * MIB) / unit.length) + end
const withHeap = (mebibytes, condition, data) =>
  runAction(condition, { cwd: scratch({ data }), env: { NODE_OPTIONS: `--max-old-space-size=${mebibytes}` } })
const TEST = '<testcase classname="app.Sums" name="adds up" time="0.01"/>\n'

describe('a large data file', () => {
  it('of 58 MB is read by xml() in a heap of 512 MB', async () => {
    const data = filled('<testsuite>', TEST, '</testsuite>', 56)
    const run = await withHeap(
      512,
      `count(xml('data').testsuite.testcase) == ${Math.floor((56 * MIB) / TEST.length)}`,
      data,
    )
    expect(run.result, run.log).toBe('true')
  })

  it('is streamed by junit(), past the size limit and in a small heap', async () => {
    const test = `<testcase name="a"><system-out><![CDATA[${'<log>\n'.repeat(50_000)}]]></system-out></testcase>`
    const run = await withHeap(
      48,
      "junit('data')",
      filled('<testsuite>', test, '<testcase name="last"><error/></testcase></testsuite>', 70),
    )
    expect(run).toMatchObject({
      result: 'false',
      reason: expect.stringMatching(/1 of \d+ tests failed in data: last/),
    })
  })

  it.each([
    ['json', '[', '{},', '0]', 'more memory than the limit of 256 MiB'],
    ['toml', '', '[[a]]\n', '', 'more memory than the limit of 256 MiB'],
    ['properties', '', 'a=1\n', '', 'more memory than the limit of 256 MiB'],
    ['yaml', '[', '1,', '1]', 'more than the limit of 1000000 entries'],
  ])(
    'that %s() could not hold is an error that names the limit',
    async (reader, start, unit, end, reason) => {
      const run = await withHeap(512, `${reader}('data') != ''`, filled(start, unit, end, 30))
      expect(run).toMatchObject({ result: 'error', reason: expect.stringContaining(reason) })
    },
  )
})
