import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { CLI, formatRatio, formatUse, ROOT, timeWithMemory } from '../measure.js'
import { runsOr } from '../options.js'

export const title = 'Large data files'

const RUNS = runsOr(3)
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

const WITH_SET = `const items = JSON.parse(${READ}); const names = new Set(items.map((x) => x.name))
  assert(items.every((x) => names.has(x.name)))`

const antgate = (condition) => [process.execPath, CLI, condition]
const toRow = (what, own, rival, theirs) => [
  what,
  formatUse(own),
  rival,
  formatUse(theirs),
  formatRatio(own.seconds / theirs.seconds),
]

async function compare(cwd, what, text, [rival, script], conditions) {
  fs.writeFileSync(path.join(cwd, 'data'), text)
  const commands = [[process.execPath, '-e', script], ...conditions.map(antgate)]
  const [theirs, ...own] = await timeWithMemory(commands, cwd, RUNS)
  const size = `${(text.length / 1e6).toFixed(1)} MB`
  return own.map((use, index) =>
    toRow(`\`${conditions[index].split('(')[0]}()\` of ${size}, ${what}`, use, rival, theirs),
  )
}

async function compareLookUps(cwd) {
  const items = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `package-${id}` }))
  fs.writeFileSync(path.join(cwd, 'data'), JSON.stringify(items))
  const commands = [
    antgate("all(json('data'), x => x.name in json('data').*.name)"),
    [process.execPath, '-e', WITH_SET],
  ]
  const [own, theirs] = await timeWithMemory(commands, cwd, RUNS)
  return toRow('Looking each of 20,000 items up in a list of as many', own, 'A script with a `Set`', theirs)
}

export async function run(cwd) {
  const rows = []
  for (const keys of [20_000, 200_000]) {
    const condition = "yaml('data').lockfileVersion == '9.0'"
    rows.push(
      ...(await compare(
        cwd,
        `${keys.toLocaleString('en')} keys`,
        lockFile(keys),
        ['js-yaml', JS_YAML],
        [condition],
      )),
    )
  }
  // Ten times the first would be over the limit for a file that is held in memory.
  for (const elements of [200_000, 1_400_000]) {
    const conditions = [`xml('data').testsuite.testcase[${elements - 1}].time > 0`, "junit('data')"]
    rows.push(
      ...(await compare(
        cwd,
        `${elements.toLocaleString('en')} elements`,
        report(elements),
        ['saxes', SAXES],
        conditions,
      )),
    )
  }
  return [
    `Time and peak memory, over ${RUNS} runs. The rivals are js-yaml's \`load\`, and saxes keeping every tag.`,
    [['What', 'antgate', 'Rival', 'Its figures', 'antgate takes'], ...rows, await compareLookUps(cwd)],
  ]
}
