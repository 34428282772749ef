import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { gitRepository } from '../support/github/git.js'
import { run } from '../support/github/records.js'
import { ask } from '../support/github/stand-in.js'
import { describeWith } from '../support/needs.js'
import { ROOT, runCli } from '../support/run.js'
import { workflowErrors } from '../support/workflows.js'

const read = (...names) => fs.readFileSync(path.join(ROOT, ...names), 'utf8')
const gatesOf = (steps) => steps.filter(({ uses }) => uses === './').map((step) => step.with)

describe.each(fs.readdirSync(path.join(ROOT, '.github/workflows')))('%s', (name) => {
  const text = read('.github/workflows', name)
  const jobs = Object.values(parse(text).jobs)

  it("satisfies GitHub's parser, and limits the time of every job", () => {
    expect(workflowErrors(text)).toEqual([])
    expect(jobs.filter((job) => !job['timeout-minutes'])).toEqual([])
  })

  it.each(gatesOf(jobs.flatMap(({ steps }) => steps)))(
    'gives antgate valid inputs, step %#',
    async (inputs) => {
      expect(Object.keys(parse(read('action.yml')).inputs)).toEqual(
        expect.arrayContaining(Object.keys(inputs)),
      )
      const { status, log } = await runCli(['--validate', inputs.condition])
      expect(status, log).toBe(0)
    },
  )
})

it('CI runs every stage of .ci/run that checks something', () => {
  const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, stage]) => stage).sort()
  const stages = found(read('.ci/run'), /^stage_(?!install)(\w+)\(\)/gm)
  expect(stages).toContain('test')
  expect(found(read('.github/workflows/ci.yml'), /\.ci\/run (\w+)/g)).toEqual(stages)
})

it('the portable tests are there, since vitest passes over a name that matches nothing', () => {
  const files = /^PORTABLE=\(([^)]+)\)/m.exec(read('.ci/run'))[1].trim().split(/\s+/)
  expect(files.filter((file) => !fs.existsSync(path.join(ROOT, file)))).toEqual([])
})

describeWith(['git', 'bash'], 'a release', () => {
  const { gate } = parse(read('.github/workflows/release.yml')).jobs
  const [tagGate, ciGate] = gatesOf(gate.steps)

  /** An origin with 1.9.0 released, and a checkout of `tag`, as actions/checkout leaves it. */
  function push(tag, version, { branch } = {}) {
    const origin = gitRepository()
    origin.commit({ 'package.json': '{"version":"1.9.0"}' })
    for (const name of ['v1', 'v1.9.0']) origin.git('tag', name)
    if (branch) origin.git('switch', '--create', branch)
    const sha = origin.commit({ 'package.json': JSON.stringify({ version }) })
    origin.git('tag', '--annotate', '--message', tag, tag)
    const checkout = origin.clone('--branch', tag)
    const env = {
      GITHUB_EVENT_NAME: 'push',
      GITHUB_REF: `refs/tags/${tag}`,
      GITHUB_REF_NAME: tag,
      GITHUB_SHA: sha,
    }
    return { sha, options: { cwd: checkout.cwd, env } }
  }

  it.each([
    ['1.10.0', 'v1'],
    ['2.0.0', 'v2'],
  ])('of %s passes its gates, which name the major tag %s', async (version, major) => {
    const { sha, options } = push(`v${version}`, version)
    const repo = {
      runs: [run(1, 'CI', 'success', { head_sha: sha })],
      permissions: Object.keys(gate.permissions),
    }
    const steps = [await ask(repo, tagGate, options), await ask(repo, ciGate, options)]
    for (const step of steps) expect(step, step.log).toMatchObject({ status: 0, warnings: [] })
    expect(steps[0].outputs.major).toBe(major)
  })

  it.each([
    ['tag', 'v1.10.0', '1.9.0'],
    ['newest', 'v1.8.1', '1.8.1'],
    ['reviewed', 'v1.10.0', '1.10.0', { branch: 'side' }],
  ])('is stopped by the check %s', async (check, tag, version, where) => {
    const step = await ask({}, tagGate, push(tag, version, where).options)
    expect(step, step.log).toMatchObject({ status: 1, outputs: { failed: `["${check}"]` } })
  })

  it('is stopped by a failed CI run', async () => {
    expect(await ask({ runs: [run(1, 'CI', 'failure')] }, ciGate)).toMatchObject({
      status: 1,
      result: 'false',
    })
  })
})
