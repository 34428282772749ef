import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { scratch } from '../support/scratch.js'

const NOBODY = 65534

/** Root may read anything, so root becomes another user meanwhile. */
async function unprivileged(work) {
  if (process.geteuid() !== 0) return work()
  process.seteuid(NOBODY)
  try {
    return await work()
  } finally {
    process.seteuid(0)
  }
}

async function withMode(file, mode, work) {
  fs.chmodSync(file, mode)
  try {
    return await work()
  } finally {
    fs.chmodSync(file, 0o755)
  }
}

describe.skipIf(process.platform === 'win32')(
  'what POSIX permissions hide is an error, and not absent',
  () => {
    const cwd = scratch({
      'open/a.txt': 'a=1',
      'box/a.txt': 'a=1',
      'box/a.json': '{"a":1}',
      'box/sub/b.txt': '',
    })
    fs.chmodSync(cwd, 0o755)
    const ask = (source) => evaluate(source, { workingDirectory: cwd, env: {} })

    async function expectRefusal(locked, source) {
      // Each source passes on a file that is absent, and this also loads its code while that may be read.
      expect(await ask(source)).toMatchObject({ result: 'false' })
      const { result, reason } = await withMode(path.join(cwd, locked), 0, () =>
        unprivileged(() => ask(source)),
      )
      expect(result, reason).toBe('error')
      expect(reason).toMatch(/box.*permission denied/)
    }

    it.each([
      "not exists('box/a.txt')",
      "not exists('box/*.txt')",
      "not exists('**/b.txt')",
      "not available(file='box/a.txt')",
      "not resourceexists(file('box/a.txt'))",
      "count(fileset('.', 'box/**')) == 0",
      "count(fileset('box/sub', erroronmissingdir=false)) == 0",
      "not uptodate(srcfile='box/a.txt', targetfile='box/a.txt')",
      "not hasfreespace(partition='box/sub', needed='1')",
      '<length file="box/a.txt" length="0"/>',
    ])('in a closed folder: %s', (source) => expectRefusal('box', source))

    it.each([
      "not resourcecontains('box/a.txt', 'a')",
      "not filesmatch('open/a.txt', 'box/a.txt')",
      "count(fileset('box', contains('a=1'))) == 0",
      '<property file="box/a.txt"/><not><isset property="a"/></not>',
      '<loadfile property="a" srcfile="box/a.txt"/><not><isset property="a"/></not>',
    ])('as a closed file: %s', (source) => expectRefusal('box/a.txt', source))
  },
)
