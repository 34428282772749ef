import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { CLI, median, ROOT, start } from '../measure.js'

export const title = 'Large data files'

const ROUNDS = 5
const library = (name) => `require(${JSON.stringify(path.join(ROOT, 'node_modules', name))})`
const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('')
const digest = (n) => createHash('sha512').update(String(n)).digest('base64')

const lockFile = (keys) =>
  `lockfileVersion: '9.0'\npackages:\n${times(
    keys,
    (n) => `  pkg-${n}@1.${n % 50}.0:\n    resolution: {integrity: sha512-${digest(n)}}\n`,
  )}`

const report = (elements) =>
  `<testsuite name="all">\n${times(elements, (n) => `<testcase name="test ${n}" time="0.0${n % 10}"/>\n`)}</testsuite>\n`

const READ = "require('fs').readFileSync('data', 'utf8')"
const JS_YAML = `${library('js-yaml')}.load(${READ})`
const SAXES = `const tags = []; const parser = new (${library('saxes')}.SaxesParser)()
  parser.on('opentag', (tag) => tags.push(tag)); parser.write(${READ}).close()`

/** The medians of whole processes, which take turns after one round to warm up. */
async function measure(programs, cwd) {
  const runs = programs.map(() => [])
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [index, args] of programs.entries()) {
      await start(['/usr/bin/time', '-f', '%e %U %S %M', '-o', 'time', process.execPath, ...args], { cwd })
        .done
      const [wall, user, system, kibibytes] = fs
        .readFileSync(path.join(cwd, 'time'), 'utf8')
        .split(' ')
        .map(Number)
      if (round > 0) runs[index].push([wall, user + system, (kibibytes * 1024) / 1e6])
    }
  }
  return runs.map((each) => [0, 1, 2].map((column) => median(each.map((run) => run[column]))))
}

const show = ([wall, cpu, megabytes]) =>
  `${wall.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB`

async function compare(cwd, what, text, [rival, script], conditions) {
  fs.writeFileSync(path.join(cwd, 'data'), text)
  const [floor, ...own] = await measure(
    [['-e', script], ...conditions.map((condition) => [CLI, condition])],
    cwd,
  )
  return own.map((figures, index) => [
    `\`${conditions[index].split('(')[0]}()\` of ${(text.length / 1e6).toFixed(1)} MB, ${what}`,
    show(figures),
    `${figures.map((figure, column) => `${(figure / floor[column]).toFixed(2)}×`).join(', ')} of ${rival} (${show(floor)})`,
  ])
}

export async function run(cwd) {
  const rows = []
  for (const keys of [20_000, 200_000]) {
    const condition = "yaml('data').lockfileVersion == '9.0'"
    rows.push(...(await compare(cwd, `${keys} keys`, lockFile(keys), ['js-yaml', JS_YAML], [condition])))
  }
  // Ten times the first would be over the limit for a file that is held in memory.
  for (const elements of [200_000, 1_400_000]) {
    const conditions = [`xml('data').testsuite.testcase[${elements - 1}].time > 0`, "junit('data')"]
    rows.push(...(await compare(cwd, `${elements} elements`, report(elements), ['saxes', SAXES], conditions)))
  }
  return rows
}
