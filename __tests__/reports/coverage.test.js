// coverage() beside each tool's own figure: for one run, for shards and for two packages.
import fs from 'node:fs'
import path from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { describeWith } from '../support/needs.js'
import { scratch } from '../support/scratch.js'
import { JEST, PYTHON, pythonModule, runIn } from '../support/test-runners.js'

async function succeed(cwd, command, env) {
  const { status, log } = await runIn(cwd, command, env)
  expect(status, log).toBe(0)
  return log
}

async function percentage(cwd, pattern, of) {
  const source = `share = coverage('${pattern}', of='${of}')\nread: share >= 0`
  const { result, reason, values } = await evaluate(source, { workingDirectory: cwd, strict: true })
  expect(result, reason).toBe('true')
  return Number(values.share)
}

const share = (covered, total) => expect.closeTo((100 * covered) / total, 8)
const readJson = (...names) => JSON.parse(fs.readFileSync(path.join(...names), 'utf8'))
const eachUnit = (formats) => formats.flatMap((format) => ['lines', 'branches'].map((of) => [format, of]))

/** The reports alone, as in a job that downloads them and has no checkout. */
function downloaded(cwd, folders) {
  const copy = scratch()
  for (const folder of folders)
    fs.cpSync(path.join(cwd, folder), path.join(copy, folder), { recursive: true })
  return copy
}

const PARSE = `function parse(x) {
  if (x > 1) return 'big'
  const y = x ? 1 : 2
  if (x < 0) {
    return y || 3
  }
  return [1,
    2].map((a) => a)
}
module.exports = parse
`
const ISTANBUL = [
  'lcov.info',
  'cobertura-coverage.xml',
  'clover.xml',
  'coverage-final.json',
  'coverage-summary.json',
]

describeWith([JEST], 'istanbul, through jest', () => {
  const calling = (argument) => `test('runs', () => { require('./src')(${argument}) })`
  const cwd = scratch({
    'a/package.json': '{}',
    'a/src/index.js': PARSE,
    'a/one.test.js': calling(1),
    'a/two.test.js': calling(-1),
    'b/package.json': '{}',
    // The same name and lines, so that only its function or its place tells it from the other.
    'b/src/index.js': PARSE.replaceAll('parse', 'render'),
    'b/one.test.js': calling(2),
  })
  const reporters = ['lcovonly', 'cobertura', 'clover', 'json', 'json-summary']
  const jest = (folder, output, ...files) =>
    succeed(path.join(cwd, folder), [
      ...[process.execPath, JEST, ...files, '--runInBand', '--coverage', `--coverageDirectory=${output}`],
      ...reporters.map((name) => `--coverageReporters=${name}`),
    ])
  const own = (folder, of) => readJson(cwd, folder, 'coverage-summary.json').total[of]
  const figure = (of, ...folders) =>
    share(...['covered', 'total'].map((key) => folders.reduce((sum, each) => sum + own(each, of)[key], 0)))
  beforeAll(() =>
    Promise.all([
      jest('a', 'all'),
      jest('a', 'shard-1', 'one'),
      jest('a', 'shard-2', 'two'),
      jest('b', 'all'),
    ]),
  )

  it.each(eachUnit(ISTANBUL))('has the figure of %s for %s', async (format, of) => {
    expect(await percentage(cwd, `a/all/${format}`, of)).toEqual(figure(of, 'a/all'))
  })

  it.each(eachUnit(ISTANBUL))("keeps two packages' src/index.js apart in %s, for %s", async (format, of) => {
    expect(await percentage(cwd, `*/all/${format}`, of)).toEqual(figure(of, 'a/all', 'b/all'))
    expect(await percentage(downloaded(cwd, ['a/all', 'b/all']), `*/all/${format}`, of)).toEqual(
      figure(of, 'a/all', 'b/all'),
    )
  })

  it.each(eachUnit(ISTANBUL))('merges shards of %s, for %s', async (format, of) => {
    const isExact = /lcov|final/.test(format) || (of === 'lines' && !format.includes('summary'))
    const [whole, ...parts] = await Promise.all(
      ['all', 'shard-1', 'shard-2'].map((folder) => percentage(cwd, `a/${folder}/${format}`, of)),
    )
    expect(whole).toBeGreaterThan(Math.max(...parts))
    for (const folder of [cwd, downloaded(cwd, ['a/shard-1', 'a/shard-2'])]) {
      const merged = await percentage(folder, `a/shard-*/${format}`, of)
      if (isExact) expect(merged).toBe(whole)
      else expect(Math.max(...parts) <= merged && merged <= whole, `${merged}`).toBe(true)
    }
  })

  it.each(ISTANBUL.slice(1, -1))('merges a shard in lcov with one in %s', async (format) => {
    const patterns = `a/shard-1/lcov.info, a/shard-2/${format}`
    expect(await percentage(cwd, patterns, 'lines')).toEqual(figure('lines', 'a/all'))
    expect(await percentage(cwd, patterns, 'branches')).toBeLessThanOrEqual(own('a/all', 'branches').pct)
  })

  it("keeps two packages' files apart in reports that were joined", async () => {
    const parts = ['a', 'b'].map((name) => fs.readFileSync(path.join(cwd, name, 'all/lcov.info')))
    const folder = scratch({ 'lcov.info': Buffer.concat(parts) })
    expect(await percentage(folder, 'lcov.info', 'lines')).toEqual(figure('lines', 'a/all', 'b/all'))
  })
})

describeWith([pythonModule('coverage')], 'coverage.py', () => {
  const cwd = scratch({
    'app.py': `"""An app."""
import sys
def parse(x):
    if x > 1:
        return 'big'
    if x < 0:  # pragma: no cover
        return 'small'
    for i in range(x):
        print(i)
    return 1
def unused():
    return 2 if parse(1) else 3
parse(int(sys.argv[1]))
`,
  })
  const coverage = (name, ...args) =>
    succeed(cwd, [PYTHON, '-m', 'coverage', ...args], { COVERAGE_FILE: name })
  async function write(name) {
    for (const format of ['json', 'xml']) await coverage(name, format, '-o', `${name}.${format}`)
  }
  function figure(of) {
    const { totals } = readJson(cwd, 'all.json')
    return share(totals[`covered_${of}`], of === 'lines' ? totals.num_statements : totals.num_branches)
  }
  beforeAll(async () => {
    const shards = ['-1', '2'].map(async (argument, nth) => {
      await coverage(`shard${nth}`, 'run', '--branch', 'app.py', argument)
      await write(`shard${nth}`)
    })
    await Promise.all([
      ...shards,
      coverage('shard2', 'run', '--branch', 'app.py', '0').then(() => write('shard2')),
    ])
    await coverage('all', 'combine', 'shard0', 'shard1', 'shard2')
    await write('all')
  })

  it.each(eachUnit(['json', 'xml']))('has the figure of its %s for %s', async (format, of) => {
    expect(await percentage(cwd, `all.${format}`, of)).toEqual(figure(of))
  })

  it.each([...eachUnit(['json']), ['xml', 'lines']])(
    'merges %s as coverage combine does, for %s',
    async (format, of) => expect(await percentage(cwd, `shard*.${format}`, of)).toEqual(figure(of)),
  )
})

describeWith(['gcc', 'lcov'], 'gcov', () => {
  it('merges runs as lcov does', async () => {
    const cwd = scratch({
      'app.c': `int main(int count, char **words) {
  if (count > 2 && words[1][0])
    return 0;
  for (int i = 1; i < count; i++)
    if (!words[i][0])
      return 1;
  return 0;
}
`,
    })
    const lcov = (...args) => succeed(cwd, ['lcov', '--rc', 'lcov_branch_coverage=1', ...args])
    await succeed(cwd, ['gcc', '--coverage', 'app.c', '-o', 'app'])
    for (const args of [['a'], ['a', 'b']]) {
      await succeed(cwd, ['./app', ...args])
      await lcov('--capture', '--directory', '.', '--output-file', `shard${args.length}.info`)
      fs.rmSync(path.join(cwd, 'app.gcda'))
    }
    const summary = await lcov('-a', 'shard1.info', '-a', 'shard2.info', '--output-file', 'all.info')
    for (const of of ['lines', 'branches']) {
      const [, covered, total] = new RegExp(`(\\d+) of (\\d+) ${of}`).exec(summary)
      for (const pattern of ['all.info', 'shard*.info'])
        expect(await percentage(cwd, pattern, of)).toEqual(share(covered, total))
    }
  })
})
