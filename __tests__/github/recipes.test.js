// The recipes of docs/releases.md, through the built action.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { actionsCheckout, gitRepository } from '../support/github/git.js'
import {
  BASE,
  check,
  deployment,
  file,
  HEAD,
  labels,
  minute,
  onPull,
  pull,
  release,
  review,
  run,
  times,
} from '../support/github/records.js'
import { ask } from '../support/github/stand-in.js'
import { ROOT } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const page = fs.readFileSync(path.join(ROOT, 'docs/releases.md'), 'utf8')

const exampleUnder = (heading) => parse(/```yaml\n(.*?)```/s.exec(page.split(`# ${heading}\n`)[1])[1])

/** The inputs of the first antgate step under a heading. */
function recipe(heading) {
  const example = exampleUnder(heading)
  const steps = Array.isArray(example) ? example : Object.values(example.jobs).flatMap((job) => job.steps)
  return steps.find(({ uses }) => uses === 'OWNER/antgate@v1').with
}

/** Runs it with only the permissions that its workflow grants. */
const askAsWritten = (heading, repo, options, inputs) =>
  ask(
    { ...repo, permissions: Object.keys(exampleUnder(heading).permissions) },
    { ...recipe(heading), ...inputs },
    options,
  )

describe.concurrent('the recipes', () => {
  it.each([
    ['the first release', []],
    ['a tag that came from publishing a release', [release('v1.4.0'), release('v1.3.0')]],
  ])('let %s through the release gate', async (_, releases) => {
    const repo = {
      releases,
      refs: { 'v1.4.0': HEAD, 'v1.3.0': BASE },
      labels: ['blocker'],
      checkRuns: [check('test', 'success')],
      comparisons: { [`main...${HEAD}`]: {} },
    }
    const cwd = scratch({ 'package.json': '{"version":"1.4.0"}', 'CHANGELOG.md': '## 1.4.0\n\nFaster.\n' })
    const step = await ask(repo, recipe('Gating a release'), { cwd, env: { GITHUB_REF_NAME: 'v1.4.0' } })
    expect(step).toMatchObject({ result: 'true', warnings: [] })
  })

  const cwd = scratch({ 'package.json': '{"version":"1.4.0"}', 'CHANGELOG.md': '## 1.4.0\n\nFaster.\n' })
  const tagged = (name, checkRuns, inputs) =>
    ask(
      {
        releases: [],
        refs: { [name]: HEAD },
        labels: ['blocker'],
        checkRuns,
        comparisons: { [`main...${HEAD}`]: {} },
      },
      { ...recipe('Gating a release'), ...inputs },
      { cwd, env: { GITHUB_REF_NAME: name } },
    )

  it('stop the release gate at a wrong tag, while CI still runs', async () => {
    const step = await tagged('v1.5.0', [check('test', 'in_progress')])
    expect(step).toMatchObject({ result: 'false', outputs: { version: 'false', 'timed-out': 'false' } })
  })

  it('hold the release gate where only something else has run', async () => {
    const step = await tagged('v1.4.0', [check('stale', 'success')], { wait: '' })
    expect(step).toMatchObject({ status: 1, outputs: { failed: '["ci"]' } })
  })

  it.each([
    [[file('packages/web/a b.sh', 'renamed', 'old.sh'), file('gone.sh', 'removed')], '["web"]', 'true'],
    [[file('gone.sh', 'removed')], '[]', 'false'],
  ])('give a matrix and a list of files, case %#', async (files, passed, scripts) => {
    const step = await ask(
      { pulls: [pull({ files })] },
      recipe('A matrix of what changed, and a list of files'),
      onPull(),
    )
    expect(step).toMatchObject({ status: 0, warnings: [], outputs: { passed, scripts } })
  })

  it.skipIf(process.platform !== 'linux')(
    'hand more files to a linter than a variable or GitHub holds',
    async () => {
      const names = [
        ...times(3500, (n) => `packages/api/a-folder-with-a-long-name/script-${n}.sh`),
        '-n $(x) "é"\n.sh',
      ]
      const origin = gitRepository()
      const base = origin.commit({ 'gone.sh': 'old', 'kept.sh': 'kept' })
      origin.git('switch', '--create', 'topic')
      origin.git('rm', 'gone.sh')
      const head = origin.commit(Object.fromEntries(names.map((name) => [name, ''])))
      const sha = origin.git('commit-tree', '-p', base, '-p', head, '-m', 'Merge', `${head}^{tree}`)
      origin.git('update-ref', 'refs/pull/7/merge', sha)
      const { cwd } = actionsCheckout(origin, 'refs/pull/7/merge', { sha, depth: 2 })
      const fields = { base: { sha: base, ref: 'main' }, head: { sha: head } }
      const repo = { pulls: [pull({ ...fields, files: 'too large' })] }
      const gate = await ask(repo, recipe('A matrix of what changed, and a list of files'), {
        ...onPull(fields, sha),
        cwd,
      })
      expect(gate.outputs).toMatchObject({ passed: '["api"]', scripts: 'true' })

      const script = /- run: (.*shellcheck.*)/.exec(page)[1].replace('shellcheck --', "printf '%s\\0'")
      const handed = execFileSync('bash', ['-eo', 'pipefail', '-c', script], { cwd, encoding: 'utf8' })
      expect(handed.split('\0').slice(0, -1).sort()).toEqual(names.sort())
    },
  )

  it.each([
    ['no green run', run(1, 'Deploy', 'failure'), 'true'],
    ['an earlier commit', run(1, 'Deploy', 'success', { head_sha: BASE }), 'true'],
    ['this commit', run(1, 'Deploy', 'success'), 'false'],
  ])('tell whether a deployment is due after %s', async (_, last, due) => {
    const repo = { runs: [last], comparisons: { [`${BASE}...${HEAD}`]: { files: [file('src/a.js')] } } }
    expect(await ask(repo, recipe('Finding changes since the last deployment'))).toMatchObject({
      warnings: [],
      outputs: { due },
    })
  })

  it('may start the run that they wait for', async () => {
    const heading = 'Waiting for a run that you start'
    expect(exampleUnder(heading).permissions).toEqual({ actions: 'write' })
    const runs = [run(1, 'Deploy', 'failure'), run(3, 'Deploy', 'success')].map((each) => ({
      ...each,
      event: 'workflow_dispatch',
    }))
    const step = await askAsWritten(heading, { runs }, { env: { DISPATCHED: minute(2) } })
    expect(step).toMatchObject({ status: 0, reason: expect.stringContaining('run 3') })
  })

  it.each([
    [
      { state: 'success', environment_url: 'https://preview.test' },
      { result: 'true', url: 'https://preview.test' },
    ],
    ['failure', { result: 'error', 'timed-out': 'false', reason: expect.stringContaining('failed') }],
  ])('wait for a deployment, case %#', async (ending, outputs) => {
    const repo = { deployments: [] }
    let looks = 0
    repo.intercept = () => void (++looks === 2 && repo.deployments.push(deployment('Preview', [ending])))
    const step = await askAsWritten('Waiting for a deployment', repo, onPull(), { interval: '50ms' })
    expect(step).toMatchObject({ warnings: [], outputs })
  })

  it.each([
    ['an approval', [review('ann', 'APPROVED')], '[]'],
    ['no review', [], '["approved"]'],
    ['a stale approval', [review('ann', 'APPROVED', 0, BASE)], '["approved"]'],
    ["a stranger's approval", [review('eve', 'APPROVED')], '["approved"]'],
    [
      'one beside a request for changes',
      [review('ann', 'APPROVED'), review('cy', 'CHANGES_REQUESTED', 0, BASE)],
      '["unopposed"]',
    ],
  ])('judge %s', async (_, reviews, failed) => {
    const step = await askAsWritten('Requiring approvals', { pulls: [pull({ reviews })] }, onPull())
    expect(step).toMatchObject({ result: String(failed === '[]'), warnings: [], outputs: { failed } })
  })

  it.each([
    [[], 'true'],
    [[pull(), pull({ labels: labels('docs') })], 'true'],
    [[pull({ labels: labels('hotfix') })], 'false'],
  ])('ask the API for the rest, case %#', async (pulls, result) => {
    expect(await askAsWritten('Calling any other API endpoint', { pulls })).toMatchObject({
      result,
      warnings: [],
    })
  })

  it('take the labels and lists as they are written in an expression', async () => {
    const repo = { pulls: [pull({ labels: labels('hold', 'a, b'), files: [file('db/x.sql', 'added')] })] }
    const source = `all = labels()
      wanted = ['docs', 'db']
      held: label(['wip', 'hold']) and 'a, b' in labels()
      tidy: changed(wanted, status=['added']) and all(changedFiles(), f => startsWith(f, 'db/'))`
    expect(await ask(repo, source.replaceAll('\n      ', '\n'), onPull())).toMatchObject({
      result: 'true',
      outputs: { all: '["hold","a, b"]' },
    })
  })
})
