import { execFile } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, it } from 'vitest'
import { CODES } from '../../src/support/problems.ts'
import { gitRepository } from '../support/github/git.js'
import { describeWith } from '../support/needs.js'
import { problemsOf } from '../support/problem-examples.js'
import { ROOT, runAction, runCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const FILE = '.github/workflows/ci.yml'
const workflow = (condition) => ({
  [FILE]: `on: push\njobs:\n  a:\n    steps:\n    - uses: acme/antgate@v1\n      with:\n        condition: ${condition}\n`,
})
const [SOUND, WARNED, BROKEN] = ["os('unix')", "github.ref != 'main'", "exist('/a')"].map(workflow)
const check = (files, ...args) => runCli(['check', ...args], { cwd: scratch(files) })

describe('antgate check', () => {
  it('prints as compilers do', async () => {
    expect((await check(WARNED)).stdout.split('\n')).toEqual([
      `${FILE}:7:34: warning: github.ref is never 'main', so this always passes; write 'refs/heads/main' [never-equal]`,
      "  7 |         condition: github.ref != 'main'",
      `    | ${' '.repeat(33)}^`,
      '1 warning in 1 gate',
      '',
    ])
  })

  it.each([
    [0, SOUND, ['--strict']],
    [0, WARNED, []],
    [1, WARNED, ['--strict']],
    [1, BROKEN, ['ci.yml']],
    [2, {}, []],
    [2, SOUND, [FILE, 'nope.yml']],
  ])('ends with %i: %j %j', async (status, files, args) => {
    expect(await check(files, ...args)).toMatchObject({ status, log: expect.not.stringMatching(/\n\s+at /) })
  })

  it('finds the repository from a folder inside it', async () => {
    const { stdout } = await runCli(['check', '--json'], {
      cwd: path.join(scratch({ ...BROKEN, 'src/': '' }), 'src'),
    })
    const place = { line: 7, column: 20, end: { line: 7, column: 25 } }
    expect(JSON.parse(stdout).problems).toMatchObject([
      { ...place, severity: 'error', code: 'unknown-function', fix: 'exists' },
    ])
  })

  it('runs no program and loads no plugin', async () => {
    const step = "command('touch', 'ran')\n        plugins: p.mjs\n        start: touch ran"
    const cwd = scratch({
      ...workflow(step),
      'p.mjs': "import fs from 'node:fs'; fs.writeFileSync('ran', '')",
    })
    expect((await runCli(['check'], { cwd })).stdout).toBe('no problems in 1 gate\n')
    expect(fs.existsSync(path.join(cwd, 'ran'))).toBe(false)
  })

  it('gives way to a property of its name', async () => {
    expect(await runCli(['-D', 'check=no', 'check'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("check is 'no'"),
    })
  })
})

describe('--validate', () => {
  it('prints every problem', async () => {
    const { status, stderr } = await runCli([
      '--validate',
      "a: 1 +\nb: runner.os == 'linux'\nc: semver('x') > '1.0.0'",
    ])
    expect(status).toBe(2)
    expect(stderr.match(/^\d+:\d+: \w+/gm)).toEqual(['1:7: error', '2:17: warning', '3:11: error'])
  })

  it('says that a file is one', async () => {
    expect(await runCli(['--validate', 'ci.yml'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/is a file.*antgate check ci.yml/),
    })
  })
})

describe('the input check', () => {
  const step = (files, inputs) => runAction({ check: true, ...inputs }, { cwd: scratch(files) })

  it('annotates the line, and fails for a warning only under strict', async () => {
    const place = { file: FILE, line: '7', col: '34', title: 'never-equal' }
    expect(await step(WARNED)).toMatchObject({ status: 0, result: 'true', warnings: [place], errors: [] })
    expect(await step(WARNED, { strict: true })).toMatchObject({
      status: 1,
      result: 'false',
      errors: [place],
    })
  })

  it('fails where it finds no gate, or is given a condition too', async () => {
    expect(await step({})).toMatchObject({
      status: 1,
      result: 'error',
      reason: expect.stringContaining('found no gate'),
    })
    expect(await step(SOUND, { condition: 'true' })).toMatchObject({ status: 1, result: 'error' })
    expect(await step({ ...BROKEN, 'a.gate': 'true' }, { check: 'a.gate' })).toMatchObject({
      status: 0,
      result: 'true',
    })
  })

  it("lets no file's name or text be a workflow command", async () => {
    const { commands } = await step({ '::add-mask::a.gate': "'##[error]x' > 1\n::stop-commands::b" })
    expect(commands.map(({ command, title }) => [command, title])).toEqual([['error', 'syntax']])
  })
})

describeWith(['pre-commit'], 'the hook', () => {
  it('stops a commit with a broken gate', async () => {
    const hooks = gitRepository()
    for (const name of ['dist', '.pre-commit-hooks.yaml'])
      fs.cpSync(path.join(ROOT, name), path.join(hooks.cwd, name), { recursive: true })
    const config = { repos: [{ repo: hooks.cwd, rev: hooks.commit({}), hooks: [{ id: 'antgate-check' }] }] }
    const app = gitRepository()
    const env = { ...process.env, PRE_COMMIT_HOME: scratch() }
    const run = () =>
      promisify(execFile)('pre-commit', ['run', '--all-files'], { cwd: app.cwd, env }).catch((error) => error)
    app.commit({ '.pre-commit-config.yaml': JSON.stringify(config), ...BROKEN })
    expect(await run()).toMatchObject({ code: 1, stdout: expect.stringContaining('did you mean exists?') })
    app.commit(SOUND)
    expect((await run()).stdout).toContain('Passed')
  })
})

describe('docs/reference/problems.md', () => {
  const page = fs.readFileSync(path.join(ROOT, 'docs/reference/problems.md'), 'utf8')
  const entries = Array.from(
    page.matchAll(/^### (\S+)\n[^]*?^```(\w+) problem\n([^]*?)^```\n\n> (\w+): `+ ?(.*?) ?`+$/gm),
    (match) => match.slice(1),
  )

  it('has every code', () => expect(entries.map(([code]) => code).sort()).toEqual(CODES.toSorted()))

  it.each(entries)('%s', async (code, language, example, severity, message) => {
    expect(await problemsOf(example, language === 'yaml')).toMatchObject([{ code, severity, message }])
  })
})
