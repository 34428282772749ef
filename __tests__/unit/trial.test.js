import fs from 'node:fs'
import { createRequire } from 'node:module'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import { describe, expect, it } from 'vitest'
import { parseArguments } from '../../src/cli/arguments.js'
import { evaluate } from '../../src/index.js'
import { gatesOf, readWorkflow } from '../../src/workflows/gates.js'
import { withSimulation } from '../../src/workflows/trial/simulation.js'
import { Steps } from '../../src/workflows/trial/steps.js'
import { gitRepository } from '../support/github/git.js'
import { scratch } from '../support/scratch.js'

const origin = gitRepository()
const first = origin.commit({ VERSION: '1.0.0', 'old.txt': 'a\n' })
origin.git('tag', 'v1.0.0')
const second = origin.commit({ VERSION: '1.1.0' })

/** A local main that has fallen behind, and two commits on a branch that is not pushed. */
const topic = origin.clone()
topic.git('checkout', '-b', 'topic')
topic.git('branch', '--force', 'main', first)
topic.commit({ 'docs/a.md': 'a\nb\n' })
const tip = topic.commit({ VERSION: '1.2.0' })

const ahead = origin.clone()
const unpushed = ahead.commit({ 'new.txt': '' })
const level = origin.clone()

function on(flags, use, { cwd = topic.cwd, workflow, env } = {}) {
  const setting = {
    root: cwd,
    workflow: workflow && readWorkflow({ text: workflow }),
    env: { PATH: process.env.PATH, ...env },
    signal: new AbortController().signal,
  }
  return withSimulation(parseArguments(flags).event, setting, (simulation) =>
    use(simulation, setting.workflow),
  )
}
const simulationOf = (flags, options) => on(flags, (simulation) => simulation, options)

describe('the word try', () => {
  it.each([
    [['try', 'a.yml'], 'try', 'a.yml'],
    [['--strict', 'try', '--wait', 'a.yml'], 'try', 'a.yml'],
    [['try', '--wait', '5s', 'a.yml'], 'try', 'a.yml'],
    [['-D', 'try=yes', 'try', 'a.yml'], 'try', 'a.yml'],
    [['try'], 'try', undefined],
    [['-D', 'try=yes', 'try'], undefined, 'try'],
    [['try', '--properties-file', 'a.env'], undefined, 'try'],
    [['--condition', 'try'], undefined, 'try'],
  ])('in %j', (argv, subcommand, source) => {
    expect(parseArguments(argv)).toMatchObject({ subcommand, source, isTrial: subcommand === 'try' })
  })
})

describe('a made-up event', () => {
  const file = createRequire(import.meta.url).resolve('@octokit/webhooks-schemas/schema.json')
  // It has only some of the fields, but none that GitHub's lacks, and none of another type.
  const schema = JSON.parse(fs.readFileSync(file, 'utf8'), (key, value) =>
    key === 'required' && Array.isArray(value) ? undefined : value,
  )
  const ajv = addFormats(new Ajv({ strict: false, allErrors: true }))
  ajv.addSchema({ definitions: schema.definitions }, 'events')

  it.each([
    ['push$event', ['--push']],
    ['push$event', ['--tag', 'v2']],
    ['pull_request$opened', ['--pull-request', '--label', 'a', '--body', 'Text']],
    ['merge_group$checks_requested', ['--event', 'merge_group']],
    ['release$published', ['--event', 'release', '--tag', 'v2']],
    ['workflow_dispatch$event', ['--context', 'inputs.a=1']],
  ])('fits the schema %s: %j', async (name, flags) => {
    const validate = ajv.compile({ $ref: `events#/definitions/${name}` })
    const { event } = await simulationOf(flags)
    validate(event)
    expect(validate.errors).toBeNull()
    expect(validate({ ...event, repository: { fullName: 'a/b' } })).toBe(false)
  })

  it.each([
    ['a new branch', topic, { before: '0'.repeat(40), after: tip, created: true, commits: { length: 2 } }],
    ['what is not pushed', ahead, { before: second, after: unpushed, head_commit: { message: 'A change' } }],
    ['the last commit, where all is pushed', level, { before: first, after: second, forced: false }],
    ['the last commit, where there is no remote', origin, { before: first, commits: [{ id: second }] }],
  ])('pushes %s', async (_, { cwd }, expected) => {
    expect((await simulationOf(['--push'], { cwd })).event).toMatchObject(expected)
  })

  it('opens a pull request against the base that the remote has', async () => {
    const { event, env } = await simulationOf(['--label', 'a'])
    expect(event.pull_request).toMatchObject({
      title: 'A change',
      base: { ref: 'main', sha: second },
      head: { ref: 'topic', sha: tip },
      commits: 2,
      changed_files: 2,
      additions: 3,
      deletions: 1,
    })
    expect(env).toMatchObject({ GITHUB_REF: 'refs/pull/999999/merge', GITHUB_BASE_REF: 'main' })
    expect(fs.existsSync(env.GITHUB_EVENT_PATH)).toBe(false)
  })

  it('takes a file’s fields, and then --context, and nothing of a real run', async () => {
    const folder = scratch({ 'e.json': '{"action":"edited","pull_request":{"title":"A","draft":false}}' })
    const flags = [`--event=pull_request=${folder}/e.json`, '--context=github.event.pull_request.draft=true']
    const { event, env } = await simulationOf([...flags, '--context=runner.os=Windows'], {
      env: { GITHUB_OUTPUT: 'real', GITHUB_REPOSITORY: 'octo/app' },
    })
    expect(event).toMatchObject({ action: 'edited', pull_request: { title: 'A', draft: true, commits: 2 } })
    expect(env).toMatchObject({ RUNNER_OS: 'Windows', GITHUB_REPOSITORY: 'octo/app' })
    expect(env).not.toHaveProperty('GITHUB_OUTPUT')
  })

  it.each([
    ['on: [push, pull_request]', [], topic, 'pull_request from topic into main'],
    ['on: [pull_request, push]', [], level, 'push of the branch main'],
    ['on: pull_request_target', ['--title=A'], topic, 'pull_request_target from topic into main'],
    ['on: release', ['--tag=v2'], topic, 'release of the tag v2'],
    [
      'on: [push, workflow_dispatch]',
      ['--context=inputs.a=1'],
      topic,
      'workflow_dispatch of the branch topic',
    ],
    ['on: [workflow_call, schedule]', [], topic, 'schedule of the branch topic'],
    ['on: workflow_call', [], topic, 'push of the branch topic'],
  ])('is chosen for %s with %j', async (workflow, flags, { cwd }, description) => {
    expect(await simulationOf(flags, { workflow, cwd })).toMatchObject({ description, warnings: [] })
  })

  it.each([
    [['--push'], { workflow: 'on: release' }, 'the workflow runs on release, and not on push'],
    [['--event=issues'], {}, 'give the rest with --event issues=FILE'],
    [['--push'], { cwd: scratch() }, 'git finds no commit here'],
  ])('warns for %j', async (flags, options, warning) => {
    expect((await simulationOf(flags, options)).warnings).toEqual([expect.stringContaining(warning)])
  })

  it('keeps a token from GitHub where the origin is elsewhere', async () => {
    const { cwd, git } = origin.clone()
    git('remote', 'set-url', 'origin', 'git@git.example.test:octo/app.git')
    const simulation = await simulationOf(['--push'], { cwd, env: { GH_TOKEN: 'abc' } })
    expect(simulation).toMatchObject({ token: undefined, warnings: [expect.stringContaining('is not used')] })
    expect(Object.values(simulation.env)).not.toContain('abc')
  })

  const INPUTS = 'on: { workflow_dispatch: { inputs: { dry: { type: boolean }, size: { type: number } } } }'

  it.each([
    [['--push', '--label=a'], '--label does not go with the event push'],
    [['--pull-request', '--event=push'], '--pull-request does not go with the event push'],
    [['--tag=a b'], "'a b' cannot be the name of a tag"],
    [['--base=mian'], "the checkout has no branch 'mian'"],
    [['--event=pul_request'], 'did you mean pull_request?'],
    [['--event=push=nothing.json'], 'nothing.json does not exist'],
    [['--event=push=README.md'], 'README.md does not hold a JSON object'],
    [['--event=release'], 'give --tag NAME'],
    [[], 'give --tag NAME', "on: { push: { tags: ['v*'] } }"],
    [['--context=input.a=1'], 'did you mean inputs?'],
    [['--context=needs=a'], 'needs a JSON object'],
    [['--context=inputs.dyr=true'], 'did you mean dry?', INPUTS],
    [['--context=inputs.dry=maybe'], 'is not true or false', INPUTS],
    [['--context=inputs.size=big'], 'must be a number', INPUTS],
  ])('is refused for %j', async (flags, message, workflow) => {
    await expect(simulationOf(flags, { workflow })).rejects.toThrow(message)
  })
})

describe('git and the flags answer', () => {
  const judge = (flags, source, { cwd }, token) =>
    // That is no address, so a request would be an error.
    on(flags, ({ env }) => evaluate(source, { env, workingDirectory: cwd, strict: true, token }), {
      cwd,
      env: { GITHUB_API_URL: 'none' },
    })

  it.each([
    ['--pull-request', "join(changedFiles(), ' ') == 'VERSION docs/a.md' and count(commits()) == 2", topic],
    ['--pull-request', "changed('docs/**', status='added') and not changed('old.txt')", topic],
    ['--pull-request', "read('VERSION', ref=github.base_ref) == '1.1.0' and not merged('main')", topic],
    ['--pull-request', "read('VERSION', ref=github.head_ref) == '1.2.0' and count(labels()) == 0", topic],
    ['--label=a', "label('a') and not label('b') and labels()[0] == 'a'", topic],
    ['--push', "changed('docs/**') and count(commits()) == 2 and not label('a')", topic],
    ['--push', "join(changedFiles()) == 'new.txt' and count(commits()) == 1 and merged('main')", ahead],
    ['--push', "changed('new.txt', base='main') and changed('VERSION', base='v1.0.0', ref='main')", ahead],
    ['--tag=v2.0.0', "latestTag() == 'v2.0.0' and latestTag(except=github.ref_name) == 'v1.0.0'", ahead],
    ['--tag=v2.0.0', "tag('v2.0.0') and count(commits(base='v1.0.0', ref=github.ref_name)) == 2", ahead],
    ['--tag=v2.0.0', "not merged('main') and read('VERSION', ref=github.ref) == '1.1.0'", ahead],
    ['--tag=v2.0.0', "merged('main')", level],
  ])('with %s: %s', async (flag, source, clone) => {
    const { result, reason } = await judge([flag], source, clone)
    expect(result, reason).toBe('true')
  })

  it.each([
    ['checks()', undefined, 'there is no token; set GITHUB_TOKEN, or add --assume checks=true'],
    ["latestRelease() == 'v1'", undefined, '--assume latestRelease=TEXT'],
    ['approvals() > 0', 'a-token', 'this one is made up; add --assume approvals=NUMBER'],
  ])('but not %s', async (source, token, reason) => {
    expect(await judge(['--pull-request'], source, topic, token)).toMatchObject({
      result: 'error',
      reason: expect.stringContaining(reason),
    })
  })
})

describe('a step', () => {
  const stepsOf = (flags, workflow, use) =>
    on(flags, (simulation, read) => use(new Steps(read, simulation), gatesOf(read, '.')), { workflow })

  const workflowWith = (step) => `
on:
  push:
  workflow_dispatch:
    inputs:
      dry: { type: boolean, default: true }
      target: { type: choice, options: [staging, prod] }
      version: {}
env: { LEVEL: workflow, OLD: 3.10 }
jobs:
  job:
    needs: test
    env: { LEVEL: '\${{ env.LEVEL }} job' }
    strategy: { matrix: { node: [20, 22], include: [{ node: 22, os: b }, { node: 20, os: a }] } }
    steps:
      - uses: a/antgate@v1
        ${step}`
  const DISPATCH = '--event=workflow_dispatch'

  it.each([
    ['env.LEVEL', [], 'workflow job'],
    ['env.OLD', [], '3.1'],
    ['env.LEVEL', ['--context=env.LEVEL=mine'], 'mine'],
    ["format('{0} {1}', github.ref_name, github.event.head_commit.id)", [], `topic ${tip}`],
    ['github.event.pull_request.title || secrets.GITHUB_TOKEN || github.token', [], ''],
    ["inputs.dry == true && github.event.inputs.dry == 'true' && inputs.target", [DISPATCH], 'staging'],
    ['inputs.dry || inputs.version', ['--context=inputs.dry=false', '--context=inputs.version=1.10'], '1.10'],
    ['inputs.version', [DISPATCH], '', 'inputs.version is not given, so it is empty'],
    ['inputs.dry', ['--push'], '', 'add --context inputs.dry='],
    ['matrix.os', [], 'a', "matrix.os is not given, so it is 'a'"],
    ['matrix.node == 22', ['--context=matrix.node=22'], 'true'],
    ["join(needs.*.result, '')", [], 'success', 'needs.test.result is not given'],
    ["needs.test.outputs.ok == 'true'", ['--context=needs.test.outputs.ok=true'], 'true'],
    ["hashFiles('a')", [], '', 'hashFiles() is empty'],
  ])('reads ${{ %s }} with %j', (expression, flags, expected, warning) =>
    stepsOf(flags, workflowWith(`with: { Target: "<\${{ ${expression} }}>" }`), (steps, [gate]) => {
      const warnings = []
      expect(steps.prepare(gate, (message) => warnings.push(message)).inputs.get('target')).toBe(
        `<${expected}>`,
      )
      expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : [])
    }),
  )

  it.each([
    ["github.event_name == 'release'", true],
    ["${{ startsWith(github.ref, 'refs/tags/') }}", true],
    ["env.LEVEL == 'other' || env.OLD == 1 && false", false],
    ["env.OLD == '3.10'", true],
    ['failure()', true],
    ['false', true],
    ['always()', false],
    ['${{ false }} && true', false],
    ["steps.build.outputs.made == 'true'", false],
    ['fromJSON(steps.build.outputs.made)', false],
    ['matrix.node == 22', false],
  ])('with if: %s is skipped: %s', (condition, isSkipped) =>
    stepsOf(['--push'], workflowWith(`if: ${condition}`), (steps, [gate]) => {
      expect(steps.isSkipped(gate)).toBe(isSkipped)
    }),
  )
})
