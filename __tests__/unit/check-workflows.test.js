import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { INPUTS } from '../../src/gate/inputs.ts'
import { checkPaths } from '../../src/workflows/check/index.ts'
import { ROOT } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const FOLDER = path.join(import.meta.dirname, '..', 'workflows')
const MARK = / +# ← (.+)$/
const GATE = '.github/workflows/gate.yml'
const REPOSITORY = {
  '.github/workflows/ci.yml': 'on: push\njobs:\n  integration:\n    steps: []\n',
  'package.json': '{}',
  'release.gate': 'true',
  ...Object.fromEntries(
    ['CHANGELOG.md', 'docs/index.md', 'src/index.js', 'db/migrations/001.sql'].map((name) => [name, '']),
  ),
}

const checked = (files, paths = []) => checkPaths(paths, scratch(files), new AbortController().signal)
const placesOf = ({ problems }) =>
  problems.map(({ file, range: { start }, code }) => `${file}:${start.line}:${start.column} ${code}`)
const workflowWith = (inputs, before = '') =>
  `on: push\njobs:\n  a:\n    steps:\n${before}    - uses: acme/antgate@v1\n      with:\n        ${inputs}\n`

describe.each(['\n', '\r\n'])('marked workflows, with %j', (lineEnd) => {
  it.each(fs.readdirSync(FOLDER).filter((name) => name.endsWith('.yml')))('%s', async (name) => {
    const lines = fs.readFileSync(path.join(FOLDER, name), 'utf8').split('\n')
    const text = lines.map((line) => line.replace(MARK, '')).join(lineEnd)
    const { problems, failures } = await checked({ ...REPOSITORY, [GATE]: text }, [GATE])
    const said = (index) =>
      problems.flatMap(({ range, message }) => (range.start.line === index + 1 ? message : []))
    const wrong = lines.flatMap((line, index) => {
      const word = MARK.exec(line)?.[1]
      const isRight = word ? said(index).some((message) => message.includes(word)) : said(index).length === 0
      return isRight ? [] : `${line.trim()}: ${said(index)}`
    })
    expect([...wrong, ...failures]).toEqual([])
  })
})

it.each([
  "condition: runner.os == 'linux'",
  "condition: '''é😀'' != '''' and runner.os == ''linux'''",
  'condition: "true\\n\\tand runner.os == \\"linux\\""',
  "condition: >-\n          true and\n          runner.os == 'linux'",
  "condition: |2\n            a: true\n            b: runner.os == 'linux'",
  '{ condition: &a "runner.os == \'linux\'" }',
  "condition: <expression>1 &lt; 2 and runner.os == 'linux'</expression>",
])('the fix of %j, put in its range, mends the gate', async (inputs) => {
  const text = workflowWith(inputs)
  const [{ range, fix }, ...others] = (await checked({ [GATE]: text })).problems
  const lines = text.split('\n')
  const line = lines[range.start.line - 1]
  const mended = lines.with(
    range.start.line - 1,
    line.slice(0, range.start.column - 1) + fix + line.slice(range.end.column - 1),
  )
  expect(others).toEqual([])
  expect(mended.join('\n')).toContain('Linux')
  expect(await checked({ [GATE]: mended.join('\n') })).toMatchObject({ problems: [], gates: 1 })
})

describe('the files', () => {
  const checkout = '    - uses: actions/checkout@v5\n'

  it('are workflows, composite actions and .gate files, but not those of packages', async () => {
    const action =
      "runs:\n  using: composite\n  steps:\n  - uses: ./tools/antgate\n    with: { condition: exist('a') }\n"
    const files = {
      [GATE]: 'on: [push\njobs: 1',
      'ci/action.yml': action,
      'a.gate': '1 +',
      'node_modules/b/b.gate': '1 +',
    }
    expect(placesOf(await checked(files))).toEqual([
      `${GATE}:2:1 yaml`,
      'a.gate:1:4 syntax',
      'ci/action.yml:5:24 unknown-function',
    ])
  })

  it("follow `file`, with the step's properties and plugins", async () => {
    const files = {
      'a.gate': 'own(1) and limit > 1 and limt > 1',
      [GATE]: workflowWith('{ file: a.gate, plugins: p.mjs, properties: limit=2 }', checkout),
      'p.mjs': 'throw 1',
    }
    expect(placesOf(await checked(files))).toEqual(['a.gate:1:26 unknown-name'])
    expect(placesOf(await checked(files, ['a.gate']))).toEqual([])
  })

  it("never lead out of the repository, or into git's own folder", async () => {
    const outside = scratch({ secret: 'a secret' })
    const root = scratch({ '.git/config': 'a secret' })
    fs.symlinkSync(path.join(outside, 'secret'), path.join(root, 'link.gate'))
    for (const file of [
      path.join(outside, 'secret'),
      'link.gate',
      '.git/config',
      `../${path.basename(outside)}/secret`,
    ]) {
      fs.writeFileSync(path.join(root, 'w.yml'), workflowWith(`file: ${file}`, checkout))
      expect(await checkPaths(['w.yml'], root, new AbortController().signal)).toEqual({
        problems: [],
        gates: 1,
        failures: [],
      })
    }
  })

  it('that two workflows share need suit only one', async () => {
    const step = workflowWith('file: a.gate', checkout)
    const files = { 'a.gate': 'not github.event.pull_request.draft', [GATE]: step }
    expect(placesOf(await checked(files))).toEqual(['a.gate:1:5 wrong-trigger'])
    expect(
      placesOf(await checked({ ...files, '.github/workflows/b.yml': step.replace('push', 'pull_request') })),
    ).toEqual([])
  })
})

it('a tag is judged by the tags that start the workflow', async () => {
  const workflow = (tags) =>
    workflowWith("condition: startsWith(github.ref_name, 'v')").replace(
      'push',
      `{ push: { tags: ['${tags}'] } }`,
    )
  expect(placesOf(await checked({ [GATE]: workflow('[0-9]+.*') }))).toEqual([`${GATE}:7:48 never-equal`])
  for (const tags of ['v1.*', '*', '**/v*', 'v?[0-9]*'])
    expect(placesOf(await checked({ [GATE]: workflow(tags) }))).toEqual([])
})

it('knows the inputs of action.yml', () => {
  expect(INPUTS.toSorted()).toEqual(
    Object.keys(parse(fs.readFileSync(path.join(ROOT, 'action.yml'), 'utf8')).inputs).sort(),
  )
})
