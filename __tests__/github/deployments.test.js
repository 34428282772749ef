import { describe, expect, it } from 'vitest'
import { check } from '../../src/index.ts'
import { BASE, deployment, HEAD, onPull, OTHER } from '../support/github/records.js'
import { judge, verdict, withGitHub } from '../support/github/stand-in.js'

const ADDRESS = 'https://preview.test/7'
const LIVE = { state: 'success', environment_url: ADDRESS }
const preview = (...statuses) => deployment('Preview', statuses)
const given = (...deployments) => ({ deployments })

describe.concurrent('deployment', () => {
  it.each([
    ['a success', [preview('in_progress', LIVE)], 'true', "of aaaaaaa to 'Preview' succeeded"],
    ['none', [], 'false', 'does not exist'],
    ['no status yet', [preview()], 'false', 'is pending'],
    ['one under way', [preview('queued', 'in_progress')], 'false', 'is in progress'],
    ['a failure', [preview({ state: 'failure', description: 'No disk' })], 'false', "failed: 'No disk'"],
    ['a failure after a success', [preview(LIVE, 'error')], 'false', 'ended in an error'],
    ["another commit's", [deployment('Preview', [LIVE], { sha: BASE })], 'false', 'does not exist'],
    ['another environment', [deployment('staging', [LIVE])], 'false', "has one to 'staging'"],
    ['one that was replaced', [preview(LIVE, 'inactive')], 'false', 'is now inactive'],
    ['a retry that succeeded', [preview('failure'), preview(LIVE)], 'true', 'succeeded'],
    ['a retry under way', [preview(LIVE), preview('pending')], 'false', 'is pending'],
    [
      'a failure of another task',
      [deployment('Preview', ['failure'], { task: 'migrate' }), preview(LIVE)],
      'false',
      'failed',
    ],
  ])('judges %s', async (_, deployments, result, reason) => {
    expect(await judge({ deployments }, "deployment('preview')")).toMatchObject(verdict(result, reason))
  })

  it.each([
    [[LIVE, 'inactive'], 'true'],
    [['failure', 'inactive'], 'false'],
    [['inactive'], 'false'],
  ])('takes an inactive one with allowInactive only after a success, case %#', async (statuses, result) => {
    const report = await judge(given(preview(...statuses)), "deployment('preview', allowInactive=true)")
    expect(report).toMatchObject(verdict(result))
  })

  it("asks about a pull request's head, a ref, and in XML", async () => {
    const repo = { ...given(preview(LIVE)), refs: { main: OTHER } }
    expect(await judge(repo, '<deployment environment="Preview"/>', onPull())).toMatchObject(verdict('true'))
    expect(await judge(repo, "deployment('Preview', ref='main')")).toMatchObject(verdict('false', 'ccccccc'))
  })

  it('leaves out the deployment that the asking job is', async () => {
    const own = { state: 'in_progress', log_url: 'https://github.test/octo/app/actions/runs/5/job/77' }
    const repo = given(preview(LIVE), preview(own))
    const asJob = (checkRunId) =>
      judge(repo, "deployment('Preview')", { checkRunId, env: { GITHUB_RUN_ID: '5' } })
    expect(await asJob('77')).toMatchObject(verdict('true'))
    expect(await asJob('7')).toMatchObject(verdict('false', 'in progress'))
  })

  it.each([
    ["not deployment('prodution')", 'true', '', "this commit was to 'production'"],
    ["not deployment('prod')", 'true', '', "this commit was to 'production'"],
    ["not deployment('canary')", 'true', ''],
    ["not deployment('staging')", 'true', ''],
    ['not deployment(env.UNSET)', 'error', 'env.UNSET'],
    ["not deployment('')", 'error', 'empty'],
  ])('finds that %s is %s', async (source, ...expected) => {
    const repo = given(
      deployment('production', [LIVE]),
      deployment('staging-eu', [LIVE]),
      deployment('staging', [LIVE], { sha: BASE }),
    )
    expect(await judge(repo, source)).toMatchObject(verdict(...expected))
  })

  it('is an error without its permission, under not too', async () => {
    const report = await judge({ permissions: ['contents'] }, "not deployment('preview')")
    expect(report).toMatchObject(verdict('error', "'deployments: read'"))
  })
})

describe.concurrent('deployment as a value', () => {
  it.each([
    ["deployment('preview') == true", 'true', 'false'],
    ["d = deployment('preview')\nup: d", 'true', 'false'],
    ["d = deployment('preview')\nup: d != ''", 'true', 'false'],
    ["it = deployment('preview') || 'no'\nup: it", 'true', 'false'],
    ["(deployment('preview') && deployment('preview').url || 'none') == 'none'", 'false', 'true'],
    ["case(deployment('preview'), 1, 2) == 1", 'true', 'false'],
    [`deployment('preview').url == '${ADDRESS}'`, 'true', 'error'],
    ["d = deployment('preview')\nother: d.url != 'https://old.test'", 'true', 'error'],
  ])('finds that %s is %s after a success, and %s before', async (source, after, before) => {
    expect(await check(source)).toEqual([])
    expect(await judge(given(preview(LIVE)), source)).toMatchObject(verdict(after))
    const early = preview({ ...LIVE, state: 'in_progress' })
    expect(await judge(given(early), source)).toMatchObject(verdict(before))
  })

  it('doubts an address that the deployment does not have', async () => {
    const report = await judge(given(preview('success')), "address = deployment('preview').url")
    expect(report).toMatchObject(verdict('true', '', 'is absent'))
  })

  it('has no other field', async () => {
    expect(await check("a = deployment('preview').uri")).toMatchObject([
      { code: 'unknown-field', fix: 'url' },
    ])
  })

  it.each([
    [ADDRESS, { result: 'true', values: { address: ADDRESS } }],
    [false, { result: 'false', values: { address: 'none' } }],
    ['soon', { result: 'error', reason: expect.stringContaining('true, false or the address') }],
  ])('can be assumed to be %s', async (assumed, expected) => {
    const source = "up: deployment('preview')\naddress = up && deployment('preview').url || 'none'"
    expect(await judge({}, source, { assume: { deployment: assumed } })).toMatchObject({
      ...expected,
      requests: [],
    })
  })
})

describe.concurrent('a wait for a deployment', () => {
  /** The deployment appears at the second look, and ends at the fourth. */
  function waitThrough(ending, source) {
    const [repo, made] = [given(), preview('in_progress')]
    let looks = 0
    repo.intercept = ({ url }) => {
      if (!url.includes(`sha=${HEAD}`)) return
      if (++looks === 2) repo.deployments.push(made)
      if (looks === 4) made.statuses.push(ending)
    }
    return withGitHub(repo, ({ evaluate }) => evaluate(source, { wait: '1h', interval: '10ms' }))
  }

  it.each(["up: deployment('preview')\n", ''])('gives its address, case %#', async (start) => {
    expect(await waitThrough(LIVE, `${start}address = deployment('preview').url`)).toMatchObject({
      ...verdict('true'),
      values: { address: ADDRESS },
    })
  })

  it.each([
    ["deployment('preview')", 'false'],
    ["d = deployment('preview')\nup: d", 'false'],
    ["address = deployment('preview').url", 'error'],
    ["d = deployment('preview')\naddress = d.url", 'error'],
    ["http(deployment('preview').url)", 'error'],
  ])('ends at its failure for %s', async (source, result) => {
    expect(await waitThrough({ state: 'failure' }, source)).toMatchObject(verdict(result, 'failed'))
  })

  it('goes on after a failure with failFast=false', async () => {
    const repo = given(preview('failure'))
    repo.intercept = ({ url }) => void (url.includes('/statuses') && repo.deployments.push(preview(LIVE)))
    const report = await judge(repo, "deployment('preview', failFast=false)", {
      wait: '1h',
      interval: '10ms',
    })
    expect(report).toMatchObject(verdict('true'))
  })
})
