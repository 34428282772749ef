import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { gitRepository } from '../support/github/git.js'
import { runAction, runCli } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const RELEASE = `on: push
jobs:
  first:
    outputs:
      version: \${{ steps.read.outputs.version }}
    steps:
      - uses: a/antgate@v1
        id: read
        with:
          fail-on-false: false
          properties: |
            name=app
            file=other
          condition: |
            version = read(file)
            named: name == 'other'
      - uses: a/antgate@v1
        name: On a release
        if: github.event_name == 'release'
        with:
          condition: 'false'
  second:
    needs: first
    steps:
      - uses: a/antgate@v1
        id: tag
        env:
          VERSION: \${{ needs.first.outputs.version }}
        with:
          condition: github.ref_name == "v\${env.VERSION}"
`
const gate = (lines) =>
  `jobs:\n  job:\n    steps:\n      - uses: a/antgate@v1\n        ${lines.join('\n        ')}\n`

const { cwd, commit } = gitRepository()
commit({
  VERSION: '1.4.0',
  'sub/VERSION': '0.1.0',
  'tag.gate': "github.ref == 'refs/tags/v1'",
  'serve.js':
    "require('fs').writeFileSync(process.env.READY, String(process.pid)); setInterval(() => {}, 1000)",
  '.github/workflows/release.yml': RELEASE,
  '.github/workflows/none.yml': 'jobs: { job: { steps: [{ run: make }] } }',
  '.github/workflows/broken.yml': 'on: push\non: release',
  '.github/workflows/slip.yml': gate(['with:', '  condition: a ${{ input.a }}']),
  '.github/workflows/skipped.yml': gate(['if: failure()', 'with: { condition: "true" }']),
  '.github/workflows/secret.yml': gate(['env:', '  A: ${{ secrets.A }}', 'with:', '  condition: a = env.A']),
  '.github/workflows/serve.yml': gate([
    'with: { start: node serve.js, wait: 50s, condition: size(env.READY) > 0 }',
  ]),
})
const run = (args, options) => runCli(args, { cwd, ...options })

describe.concurrent('antgate try', () => {
  it('runs each gate from the repository’s folder, and hands outputs on', async () => {
    const args = ['try', 'release.yml', '--tag', 'v1.4.0', '-D', 'file=VERSION']
    expect(await run(args, { cwd: path.join(cwd, 'sub') })).toMatchObject({
      status: 0,
      stderr: 'event: push of the tag v1.4.0\n',
      stdout: `gate: first.read
= version is '1.4.0'
✗ named
  ✗ name == 'other' is false: 'app' differs from 'other'
outputs:
  result=false
  reason=named: name == 'other' is false: 'app' differs from 'other'
  failed=["named"]
  passed=[]
  version=1.4.0
  named=false
gate: first.On a release is skipped by its if
gate: second.tag
✓ github.ref_name == "v\${env.VERSION}" is true: 'v1.4.0' equals 'v1.4.0'
outputs:
  result=true
  reason=github.ref_name == "v\${env.VERSION}" is true: '***' equals '***'
  failed=[]
`,
    })
  })

  it.each([
    [['release', '--step', 'tag'], 1, 'add --context needs.first.outputs.version='],
    [
      ['release', '--step=second.tag', '--tag=v2', '--context=needs.first.outputs.version=2'],
      0,
      "'v2' equals",
    ],
    [['.github/workflows/release.yml', '--step', 'On a release'], 1, 'result=false'],
    [['tag.gate', '--tag', 'v1'], 0, 'result=true'],
    [["github.event_name == 'push'"], 0, 'result=true'],
    [[], 2, 'try needs a workflow'],
    [['relase'], 2, 'did you mean release.yml?'],
    [['relase.yml'], 2, 'did you mean release.yml?'],
    [['release', '--step', 'x'], 2, 'write first.read, first.On a release or second.tag'],
    [['true', '--step', 'x'], 2, '--step is for a workflow'],
    [['release', '--', 'make'], 2, 'try runs no command after --'],
    [['release', '--context', 'inputs.a'], 2, '--context needs name=value'],
    [['none.yml'], 2, 'none.yml has no step that uses antgate'],
    [['skipped.yml'], 2, 'every gate is skipped'],
    [['broken.yml'], 2, 'given twice (.github/workflows/broken.yml, line 2, column 1)'],
    [['slip.yml'], 2, "named-value: 'input' (.github/workflows/slip.yml, line 6, column 24)"],
  ])('with %j ends with %i', async (args, status, said) => {
    expect(await run(['try', ...args])).toMatchObject({ status, log: expect.stringContaining(said) })
  })

  it('prints only JSON with --json, and nothing with --quiet', async () => {
    const args = ['try', 'release', '-Dfile=VERSION']
    expect(JSON.parse((await run([...args, '--json'])).stdout)).toMatchObject({
      result: 'false',
      passed: false,
      gates: [{ name: 'first.read', outputs: { version: '1.4.0' } }, { name: 'second.tag' }],
    })
    expect(await run([...args, '--quiet'])).toMatchObject({ status: 1, log: '' })
  })

  it.each([[[]], [['--json']]])('prints no secret, with %j', async (flags) => {
    const { log, status } = await run(['try', 'secret', '--context', 'secrets.A=open "sesame"', ...flags])
    expect([status, log.includes('sesame'), log.includes('***')]).toEqual([0, false, true])
  })

  it('starts and waits only with --wait, and stops what it started', async () => {
    const env = { READY: path.join(scratch(), 'ready') }
    expect((await run(['try', 'serve'], { env })).log).toContain('--wait uses them')
    expect(fs.existsSync(env.READY)).toBe(false)
    expect(await run(['try', 'serve', '--wait'], { env })).toMatchObject({ status: 0 })
    expect(() => process.kill(Number(fs.readFileSync(env.READY, 'utf8')), 0)).toThrow('ESRCH')
  })

  it('gives a plain source the event, and leaves its paths and its output as they are', async () => {
    const args = ['--tag', 'v1', "github.ref_type == 'tag' and read('VERSION') == '0.1.0'"]
    const { status, stdout } = await run(args, { cwd: path.join(cwd, 'sub') })
    expect([status, stdout.includes('outputs:')]).toEqual([0, false])
  })

  it('reads files as they are, and says that the event lacks what is not committed', async () => {
    const dirty = gitRepository()
    dirty.commit({ a: '' })
    writeFiles(dirty.cwd, { b: '' })
    expect(await run(['--push', "exists('b') and not changed('b')"], { cwd: dirty.cwd })).toMatchObject({
      status: 0,
      stderr: 'event: push of the branch main, without 1 uncommitted change\n',
    })
  })

  it('is not loaded by a run, nor is GitHub’s parser', async () => {
    const spy = path.join(
      scratch({
        'spy.cjs': `process.on('exit', () => {
          const code = Object.keys(require.cache).slice(1).map((file) => require('fs').readFileSync(file)).join()
          console.log(/antgate-try-|Unrecognized named-value/.test(code))
        })`,
      }),
      'spy.cjs',
    )
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(spy)}` }
    expect((await run(['-q', "exists('VERSION')"], { env })).stdout).toBe('false\n')
    expect((await run(['-q', '--push', "exists('VERSION')"], { env })).stdout).toBe('true\n')
  })

  it('gives way to a property of that name', async () => {
    expect(await run(['-D', 'try=yes', 'try'])).toMatchObject({ status: 0, log: "✓ try is 'yes'\n" })
  })
})

describe.concurrent('--assume', () => {
  const LAST_LINE = /\n⚠ this pass rests on what is assumed: (.*)\n$/

  it('is marked in the tree, and named in the last line', async () => {
    expect(await run(['--assume', 'checks=true', 'checks()'])).toMatchObject({
      status: 0,
      log: '✓ checks is assumed to be true\n⚠ this pass rests on what is assumed: checks\n',
    })
  })

  it('need match only one gate of a workflow', async () => {
    const args = ['try', 'release', '--tag=v7', '--assume=version=7']
    const { status, stdout } = await run(args)
    expect([status, LAST_LINE.exec(stdout)?.[1]]).toEqual([0, 'version'])
    expect(JSON.parse((await run([...args, '--json'])).stdout).assumed).toEqual(['version'])
    expect(await run([...args, '--assume=checks=true'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no gate that ran has a function or entry checks'),
    })
  })

  it.each([
    [['--assume', 'checks=true', 'checks()', '--', 'node', '-v'], 'must not let the command after -- run'],
    [['--assume', 'checks', 'checks()'], '--assume needs name=value'],
    [['try', 'secret', '--assume', 'checks=true'], 'the source has no function or entry checks'],
    [['try', 'checks()'], 'add --assume checks=true'],
  ])('%j is an error', async (args, said) => {
    expect(await run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(said) })
  })

  it('is no input of the action', async () => {
    expect(await runAction({ condition: "exists('a')", assume: 'exists=true' })).toMatchObject({
      result: 'false',
    })
  })
})
