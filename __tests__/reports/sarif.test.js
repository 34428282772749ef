// sarif() on what real scanners write, through the built action.
import fs from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { ROOT, runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'
import { runIn, tool } from '../support/test-runners.js'

const GATE = "found = sarif('scan.sarif')\nsafe: all(found, f => f.level != 'error')"
const judge = (cwd) => runAction({ condition: GATE, strict: true }, { cwd })
const FORMATTER = tool('@microsoft/eslint-formatter-sarif/sarif.js')

describeWith([FORMATTER], 'ESLint', () => {
  async function scan(code) {
    const cwd = scratch({
      'eslint.config.mjs': "export default [{ rules: { 'no-eval': 'error', eqeqeq: 'warn' } }]",
      'src/my app.js': code,
    })
    const eslint = path.join(ROOT, 'node_modules/eslint/bin/eslint.js')
    const { status } = await runIn(cwd, [
      process.execPath,
      eslint,
      '-f',
      FORMATTER,
      '-o',
      'scan.sarif',
      'src',
    ])
    return { ...(await judge(cwd)), scanStatus: status }
  }

  it.concurrent('lists what it found, less what a comment suppresses', async () => {
    const run = await scan('eval(a) // eslint-disable-line no-eval\nif (a == b)\n  eval(b)\n')
    expect(run, run.log).toMatchObject({ scanStatus: 1, result: 'false' })
    const place = { file: 'src/my app.js', severity: null }
    expect(JSON.parse(run.outputs.found)).toEqual([
      { ...place, rule: 'eqeqeq', level: 'warning', line: 2, message: expect.stringContaining('===') },
      { ...place, rule: 'no-eval', level: 'error', line: 3, message: expect.stringContaining('eval') },
    ])
    expect(run.log).toContain('src/my app.js:3: error no-eval')
  })

  it.concurrent('passes a clean scan with no doubt', async () => {
    const run = await scan('run()\n')
    expect(run, run.log).toMatchObject({ scanStatus: 0, result: 'true', warnings: [] })
  })

  it.concurrent('does not take a file that could not be parsed for a clean one', async () => {
    const run = await scan('eval(\n')
    expect(run).toMatchObject({
      scanStatus: 1,
      result: 'error',
      reason: expect.stringContaining('Parsing error'),
    })
  })
})

describeWith(['flawfinder'], 'Flawfinder', () => {
  it('gives the lines of its own listing, and the same levels from the rules alone', async () => {
    const cwd = scratch({ 'a.c': 'int main() {\n  char b[9];\n  gets(b);\n  strlen(b);\n}\n' })
    const flawfinder = async (...flags) => (await runIn(cwd, ['flawfinder', ...flags, '.'])).log
    const log = JSON.parse(await flawfinder('--sarif'))
    const levels = log.runs[0].results.map(({ level }) => level)
    for (const result of log.runs[0].results) delete result.level
    fs.writeFileSync(path.join(cwd, 'scan.sarif'), JSON.stringify(log))
    const run = await judge(cwd)
    expect(run.result, run.log).toBe('false')
    const found = JSON.parse(run.outputs.found)
    expect(found.map(({ level }) => level)).toEqual(levels)
    const listing = (await flawfinder('--dataonly', '--quiet', '--singleline')).match(/a\.c:\d+/g)
    expect(found.map(({ file, line }) => `${file}:${line}`).sort()).toEqual(listing.sort())
  })
})
