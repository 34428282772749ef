import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { ROOT, runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

describeWith(['gzip'], 'size with gzip=true', () => {
  it('is within 2% of what gzip makes, since zlib and gzip do not compress quite alike', async () => {
    const text = fs.readFileSync(path.join(ROOT, 'package-lock.json'))
    const cwd = scratch({ 'dist/a.json': text, 'dist/b.json': text })
    const source = "one = size('dist/a.json', gzip=true)\neach: size('dist', gzip=true) == 2 * one"
    const run = await runAction(source, { cwd })
    expect(run.result, run.log).toBe('true')
    const made = execFileSync('gzip', ['-n'], { input: text }).length
    expect(Math.abs(run.outputs.one / made - 1)).toBeLessThan(0.02)
  })
})
