import { describe, expect, it } from 'vitest'
import {
  BASE,
  check,
  HEAD,
  jobOf,
  minute,
  onPull,
  OTHER,
  pull,
  run,
  status,
  times,
} from '../support/github/records.js'
import { ask, askWhile, judge, verdict } from '../support/github/stand-in.js'

const green = check('build', 'success')
const mixed = {
  checkRuns: [green, check('lint', 'failure'), check('test (linux, 20)', 'success'), check('e2e', 'queued')],
}

describe.concurrent('checks', () => {
  it.each([
    [
      'success, neutral and skipped are green',
      'checks()',
      { checkRuns: [green, check('a', 'neutral'), check('b', 'skipped')] },
      'true',
      'all 3 are green',
    ],
    ['no checks yet is not green', 'checks()', {}, 'false', 'found 0 checks, wanted at least 1'],
    ['min=0 admits none', 'checks(min=0)', {}, 'true', 'there are none'],
    ['min counts', '<checks min="2"/>', { checkRuns: [green] }, 'false', 'found 1 check, wanted at least 2'],
    ['no statuses is not pending', 'checks()', { checkRuns: [green] }, 'true', "'build' is green"],
    [
      'statuses alone suffice',
      'checks()',
      { statuses: { [HEAD]: [status('ci', 'success')] } },
      'true',
      "'ci' is green",
    ],
    ...['pending', 'failure', 'error'].map((state) => [
      `a status ${state}`,
      'checks()',
      { checkRuns: [green], statuses: { [HEAD]: [status('ci', state)] } },
      'false',
      "'ci'",
    ]),
    ...['queued', 'in_progress', 'waiting', 'requested', 'pending'].map((state) => [
      `${state} is pending, whatever its conclusion`,
      'checks()',
      { checkRuns: [check('a', state, 999, { conclusion: 'success' })] },
      'false',
      `'a' is ${state.replace('_', ' ')}`,
    ]),
    ...['failure', 'cancelled', 'timed_out', 'action_required'].map((state) => [
      `${state} is not green`,
      'checks()',
      { checkRuns: [green, check('a', state)] },
      'false',
      '(1 of 2 green)',
    ]),
    [
      'allow narrows',
      "checks(allow='success')",
      { checkRuns: [check('a', 'skipped')] },
      'false',
      "'a' was skipped",
    ],
    [
      'allow widens',
      '<checks allow="success, cancelled"/>',
      { checkRuns: [check('a', 'cancelled')] },
      'true',
      'green',
    ],
    ['a misspelt conclusion', "checks(allow='sucess')", {}, 'error', "'sucess' is not one of"],
    [
      'the gap before a dependent job',
      'checks()',
      { runs: [run(1, 'CI', 'in_progress')], checkRuns: [check('build', 'success', 1)] },
      'false',
      "the workflow 'CI' is in progress",
    ],
    [
      'the gap, for a pattern',
      "checks(pattern='^b')",
      { runs: [run(1, 'CI', 'in_progress')], checkRuns: [check('build', 'success', 1)] },
      'false',
      "the workflow 'CI'",
    ],
    [
      'a workflow without jobs yet, for names',
      "checks('build')",
      { runs: [run(1, 'CI', 'queued')], checkRuns: [green] },
      'false',
      "the workflow 'CI' is queued",
    ],
    [
      'names wait for no other job',
      "checks('build')",
      { runs: [run(1, 'Slow', 'in_progress')], checkRuns: [green, check('soak', 'in_progress', 1)] },
      'true',
      'green',
    ],
    [
      'a workflow that could not start',
      'checks()',
      { runs: [run(1, 'CI', 'startup_failure')], checkRuns: [green] },
      'false',
      "the workflow 'CI' failed to start",
    ],
    [
      'an ignored job fails its run',
      "checks(ignore='lint')",
      { runs: [run(1, 'CI', 'failure')], checkRuns: [green, check('lint', 'failure', 1)] },
      'true',
      'green',
    ],
    ...['Slow', 'slow.yml', 'Slow / *'].map((name) => [
      `ignoring ${name}`,
      `checks(ignore='${name}')`,
      { runs: [run(1, 'Slow', 'in_progress')], checkRuns: [green, check('soak', 'queued', 1)] },
      'true',
      'green',
    ]),
    ['names with commas', '<checks names="build, test (linux, 20)"/>', mixed, 'true', 'all 2 are green'],
    [
      'a name that is not there',
      "checks('build', 'biuld')",
      mixed,
      'false',
      "there is no check 'biuld'; did you mean build?",
    ],
    ['pattern', "checks(pattern='^(build|test)')", mixed, 'true', 'all 2 are green'],
    ['a pattern that finds none', "checks(pattern='^none')", mixed, 'false', 'found 0 checks'],
    ['a broken pattern', "checks(pattern='(')", mixed, 'error', 'invalid regular expression'],
    ['ignore', "checks(ignore='lint, e*')", mixed, 'true', 'all 2 are green'],
    [
      'every page of check runs',
      'checks()',
      { checkRuns: [...times(230, (n) => check(`ok ${n}`, 'success')), check('last', 'failure')] },
      'false',
      "'last' failed (230 of 231 green)",
    ],
    [
      'every page of statuses',
      'checks()',
      {
        statuses: { [HEAD]: [...times(100, (n) => status(`ok${n}`, 'success')), status('last', 'failure')] },
      },
      'false',
      "'last' failed",
    ],
    [
      'every page of runs',
      'checks()',
      {
        checkRuns: [green],
        runs: [...times(100, (n) => run(n + 1, 'Bot', 'success')), run(101, 'CI', 'queued')],
      },
      'false',
      "'CI' is queued",
    ],
    [
      'a list cut short',
      'checks()',
      { checkRuns: [green], unlistedCheckRuns: 1 },
      'error',
      'listed only 1 of 2',
    ],
    ...['failure', 'cancelled'].map((state) => [
      `a newer run replaces a ${state} one`,
      'checks()',
      {
        runs: [run(2, 'CI', 'success'), run(1, 'CI', state)],
        checkRuns: [check('test', state, 1), check('test', 'success', 2)],
      },
      'true',
      "'CI / test' is green",
    ]),
    [
      'a newer failure stands',
      'checks()',
      {
        runs: [run(2, 'CI', 'failure'), run(1, 'CI', 'success')],
        checkRuns: [check('test', 'success', 1), check('test', 'failure', 2)],
      },
      'false',
      'failed',
    ],
    [
      'a skipped run replaces nothing',
      'checks()',
      {
        runs: [run(2, 'CI', 'skipped'), run(1, 'CI', 'failure')],
        checkRuns: [check('test', 'failure', 1), check('test', 'skipped', 2)],
      },
      'false',
      'failed',
    ],
    ...[
      ["checks('test')", 'false', "'CI / test' failed"],
      ["checks('Docs / test')", 'true', 'green'],
    ].map(([condition, ...expected]) => [
      'one name in two workflows',
      condition,
      {
        runs: [run(2, 'Docs', 'success'), run(1, 'CI', 'failure')],
        checkRuns: [check('test', 'failure', 1), check('test', 'success', 2)],
      },
      ...expected,
    ]),
    [
      'a branch',
      "checks(ref='release/1.x')",
      { refs: { 'release/1.x': BASE }, checkRuns: [check('a', 'success', 999, { head_sha: BASE })] },
      'true',
      'on bbbbbbb',
    ],
    ['an unknown ref', "not checks(ref='nope')", {}, 'error', "octo/app has no branch, tag or commit 'nope'"],
    [
      "another repository's default branch",
      "checks(repo='octo/lib')",
      { name: 'octo/lib', refs: { main: BASE }, checkRuns: [check('a', 'success', 999, { head_sha: BASE })] },
      'true',
      'on bbbbbbb',
    ],
  ])('%s: %s', async (_, condition, repo, result, reason) => {
    expect(await judge(repo, condition)).toMatchObject({ result, reason: expect.stringContaining(reason) })
  })

  it.each([
    ['a pull request', onPull().event],
    ['a comment on a pull request', { issue: { number: 7, pull_request: {} } }],
    ['a finished workflow', { workflow_run: { head_sha: HEAD } }],
  ])('takes the head commit of %s', async (_, event) => {
    const { reason } = await ask({ checkRuns: [green], pulls: [pull()] }, 'checks()', {
      event,
      env: { GITHUB_SHA: OTHER },
    })
    expect(reason).toBe("checks on aaaaaaa: 'build' is green")
  })

  it('links to the checks that are not green', async () => {
    const { summary } = await ask(mixed, 'ci: checks()')
    expect(summary).toContain(`<a href="${mixed.checkRuns[1].html_url}">lint</a>`)
    expect(summary).not.toContain(green.html_url)
  })
})

describe.concurrent('its own job', () => {
  const [own, sibling] = [check('Gate', 'in_progress', 5), check('other', 'in_progress', 5)]
  const runs = [run(5, 'Release', 'in_progress')]
  const env = { GITHUB_RUN_ID: '5', GITHUB_JOB: 'gate', RUNNER_NAME: 'runner 1' }
  const byId = (repo, condition = 'checks()') => ask(repo, { condition, 'check-run-id': own.id }, { env })

  it('is known by check-run-id', async () => {
    const { result, requests } = await byId({ runs, checkRuns: [green, own] })
    expect(result).toBe('true')
    expect(requests).toHaveLength(3)
  })

  it('is no check that could make a commit green', async () => {
    expect((await byId({ runs, checkRuns: [own] })).reason).toContain('found 0 checks')
  })

  it('does not hide a job of the same name in another workflow', async () => {
    const repo = { runs: [...runs, run(1, 'CI', 'failure')], checkRuns: [own, check('Gate', 'failure', 1)] }
    expect((await byId(repo)).reason).toContain("'CI / Gate' failed")
  })

  it('does not wait for itself in a second run of its workflow', async () => {
    const repo = {
      runs: [...runs, run(6, 'Release', 'in_progress')],
      checkRuns: [green, own, check('Gate', 'in_progress', 6)],
    }
    expect((await byId(repo)).result).toBe('true')
  })

  it('leaves out what failed after it in an earlier attempt, but not what failed before it', async () => {
    const [after, before] = ['deploy', 'unit'].map((name) =>
      check(name, 'failure', 5, { completed_at: minute(6) }),
    )
    const repeated = [run(5, 'Release', 'in_progress', { run_attempt: 2, run_started_at: minute(9) })]
    const { reason } = await byId({
      runs: repeated,
      checkRuns: [green, own, after, before],
      jobs: [jobOf(own), jobOf(before)],
    })
    expect(reason).toBe("checks on aaaaaaa: 'Release / unit' failed (1 of 2 green)")
  })

  it.each([
    ['its runner', [jobOf(sibling, 'runner 2'), jobOf(own, 'runner 1')]],
    ['its key', [jobOf(sibling), { ...jobOf(own), name: 'caller / gate (linux)' }]],
    ['being the only one that runs', [{ ...jobOf(sibling), status: 'queued' }, jobOf(own)]],
  ])("is found among the run's jobs by %s", async (_, jobs) => {
    const { reason } = await ask({ runs, jobs, checkRuns: [green, own, sibling] }, 'checks()', { env })
    expect(reason).toBe("checks on aaaaaaa: 'Release / other' is in progress (1 of 2 green)")
  })

  it('is not guessed', async () => {
    const repo = { runs, jobs: [jobOf(own), jobOf(sibling)], checkRuns: [green, own, sibling] }
    expect(await ask(repo, 'checks()', { env })).toMatchObject({
      result: 'error',
      reason: expect.stringContaining('give check-run-id'),
    })
  })
})

describe.concurrent('waiting for checks', () => {
  it('goes on from no checks, through the gap, to green', async () => {
    const repo = {}
    const stages = [
      { runs: [run(1, 'CI', 'in_progress')], checkRuns: [check('build', 'success', 1)] },
      {
        runs: [run(1, 'CI', 'success')],
        checkRuns: [check('build', 'success', 1), check('test', 'success', 1)],
      },
    ]
    let attempts = 0
    repo.intercept = ({ url }) =>
      void (url.includes('/actions/runs') && Object.assign(repo, stages[attempts++ - 1]))
    const { outputs } = await ask(repo, { condition: 'checks()', wait: '50s', interval: '20ms' })
    expect(outputs).toMatchObject({
      result: 'true',
      attempts: '3',
      reason: expect.stringContaining('all 2 are green'),
    })
  })

  it.each(['checks()', "checks() and tag('v1')", '<checks/>', "ci: checks()\nlater: tag('v1')"])(
    'ends at a failure: %s',
    async (condition) => {
      const { outputs } = await ask(mixed, { condition, wait: '1h' })
      expect(outputs).toMatchObject({ result: 'false', 'timed-out': 'false' })
    },
  )

  it.each([
    ['success', 'true', "'ci' is green"],
    ['failure', 'false', "'ci' failed"],
  ])('goes on while a commit status is pending, until its %s', async (state, result, reason) => {
    let attempts = 0
    const repo = {
      intercept({ url }) {
        if (url.includes('/status?'))
          repo.statuses = { [HEAD]: [status('ci', ++attempts < 3 ? 'pending' : state)] }
      },
    }
    expect(await judge(repo, 'checks()', { wait: '50s', interval: '20ms' })).toMatchObject(
      verdict(result, reason),
    )
    expect(attempts).toBe(3)
  })

  it('goes on after a failure if the rest could still make it true', async () => {
    const repo = { ...mixed }
    const { result } = await askWhile(
      repo,
      "checks() or tag('v1')",
      /'lint' failed/,
      () => (repo.tags = ['v1']),
    )
    expect(result).toBe('true')
  })

  it('goes on over a failure whose run is being repeated', async () => {
    const repo = {
      runs: [run(1, 'CI', 'queued', { run_attempt: 2, run_started_at: minute(9) })],
      checkRuns: [check('test', 'failure', 1, { completed_at: minute(2) })],
    }
    const { result } = await askWhile(repo, 'checks()', /to be repeated/, () => {
      repo.checkRuns.push(check('test', 'success', 1))
      repo.runs = [run(1, 'CI', 'success')]
    })
    expect(result).toBe('true')
  })
})

describe.concurrent('workflow', () => {
  it.each([
    [
      "workflow('ci.yml')",
      [run(1, 'CI', 'failure'), run(2, 'CI', 'success')],
      'true',
      "'ci.yml' succeeded for aaaaaaa, in run 2",
    ],
    ['<workflow file=".github/workflows/ci.yml"/>', [run(1, 'CI', 'success')], 'true', 'succeeded'],
    ["workflow('ci.yml')", [run(2, 'CI', 'queued'), run(1, 'CI', 'success')], 'false', 'is queued'],
    [
      "workflow('ci.yml')",
      [run(2, 'CI', 'success'), run(1, 'CI', 'failure', { run_started_at: minute(9) })],
      'false',
      'failed',
    ],
    ["workflow('ci.yml')", [run(1, 'CI', 'skipped')], 'false', 'was skipped'],
    ["workflow('ci.yml')", [run(1, 'CI', 'success', { head_sha: BASE })], 'false', 'has no run for aaaaaaa'],
    [`workflow('ci.yml', ref='${BASE}')`, [run(1, 'CI', 'success', { head_sha: BASE })], 'true', 'bbbbbbb'],
    ["workflow('ci.yml')", [run(5, 'CI', 'in_progress')], 'error', 'cannot wait for itself'],
    ["not workflow('cj.yml')", [run(1, 'CI', 'success')], 'error', "octo/app has no workflow 'cj.yml'"],
    ["workflow('CI')", [], 'error', 'such as ci.yml'],
  ])('%s, case %#', async (condition, runs, result, reason) => {
    expect(await judge({ runs }, condition, { env: { GITHUB_RUN_ID: '5' } })).toMatchObject({
      result,
      reason: expect.stringContaining(reason),
    })
  })

  it('ends a wait at a failure, with a link to the run', async () => {
    const { outputs, summary } = await ask(
      { runs: [run(1, 'CI', 'failure')] },
      { condition: "workflow('ci.yml')", wait: '1h' },
    )
    expect(outputs).toMatchObject({ result: 'false', attempts: '1' })
    expect(summary).toContain('href="https://github.test/octo/app/actions/runs/1"')
  })
})

describe.concurrent('jobs', () => {
  const needs = (results) =>
    JSON.stringify(
      Object.fromEntries(Object.entries(results).map(([name, result]) => [name, { result, outputs: {} }])),
      null,
      2,
    )
  it.each([
    [
      'jobs(env.NEEDS)',
      needs({ build: 'success', test: 'success' }),
      'true',
      "all succeeded: 'build', 'test'",
    ],
    ['jobs(json(string(env.NEEDS)))', needs({ build: 'success' }), 'true', 'all succeeded'],
    [
      'jobs(env.NEEDS)',
      needs({ build: 'failure', test: 'skipped' }),
      'false',
      "'build' failed, 'test' was skipped",
    ],
    [
      "jobs(env.NEEDS, allowSkipped='docs')",
      needs({ build: 'success', docs: 'skipped' }),
      'true',
      "as allowed 'docs' was skipped",
    ],
    ["jobs(env.NEEDS, allowSkipped='docs')", needs({ docs: 'failure' }), 'false', "'docs' failed"],
    ['jobs(env.NEEDS, allowSkipped=true)', needs({ a: 'skipped', b: 'skipped' }), 'true', 'as allowed'],
    ['jobs(env.NEEDS, allowSkipped=false)', needs({ a: 'skipped' }), 'false', 'was skipped'],
    [
      '<jobs json="${env.NEEDS}" allowfailed="a, b"/>',
      needs({ a: 'failure', b: 'failure' }),
      'true',
      'as allowed',
    ],
    [
      'jobs(env.NEEDS, allowFailed=true, allowSkipped=true)',
      needs({ a: 'cancelled' }),
      'false',
      'was cancelled',
    ],
    ...['["a", "b"]', '[\n  "a",\n  "b"\n]', 'a, b'].map((list) => [
      `jobs(env.NEEDS, allowSkipped='${list}')`,
      needs({ a: 'skipped', b: 'skipped' }),
      'true',
      'as allowed',
    ]),
    [`jobs(env.NEEDS, allowFailed=json(string('["a"]')))`, needs({ a: 'failure' }), 'true', 'as allowed'],
    [
      "jobs(env.NEEDS, allowSkipped='[]', allowFailed=env.UNSET)",
      needs({ a: 'skipped' }),
      'false',
      'was skipped',
    ],
    ['not jobs(env.UNSET)', '', 'error', 'env.UNSET is not set'],
    ['not jobs(json(string(env.NEEDS)).needs)', '{}', 'error', 'is absent'],
    ['not jobs(json(string(env.NEEDS)).needs)', '{"needs":1}', 'error', 'no object'],
    ['not jobs(env.NEEDS)', '{"a":null}', 'error', "'a' has no result"],
    ['not jobs(env.NEEDS)', '{"a":{"result":1}}', 'error', "'a' has no result"],
    ['not jobs(env.NEEDS)', '', 'error', 'it is empty'],
    ['jobs(env.NEEDS)', '{}', 'error', 'holds no jobs'],
    ['jobs(env.NEEDS)', 'Object', 'error', 'not valid JSON'],
    ['jobs(env.NEEDS)', 'null', 'error', 'no object'],
    ['jobs(env.NEEDS)', '{"a":{"outcome":"success"}}', 'error', "'a' has no result"],
  ])('%s, case %#', async (condition, NEEDS, result, reason) => {
    expect(await judge({}, condition, { wait: '1h', env: { NEEDS } })).toMatchObject({
      result,
      reason: expect.stringContaining(reason),
      requests: [],
    })
  })

  it('warns of an allowance for a job that is not needed', async () => {
    const { warnings } = await ask({}, "jobs(env.NEEDS, allowSkipped='dcos')", {
      env: { NEEDS: needs({ docs: 'success' }) },
    })
    expect(warnings[0].message).toContain('did you mean docs?')
  })
})

describe.concurrent('checks that saw only runs which are not about the commit', () => {
  const bot = {
    runs: [run(1, 'Stale', 'success', { event: 'schedule' })],
    checkRuns: [check('close', 'success', 1)],
  }
  const beside = (state) => ({
    runs: [...bot.runs, run(2, 'CI', state)],
    checkRuns: [...bot.checkRuns, check('test', state, 2)],
  })

  it.each([
    ['checks()', bot],
    ["checks(ignore='CI')", beside('failure')],
    ['checks()', beside('skipped')],
    ['checks()', { ...bot, runs: [run(1, 'Stale', 'success', { event: 'issues' })] }],
  ])('raises a doubt for %s, case %#', async (source, repo) => {
    expect(await judge(repo, source)).toMatchObject(verdict('true', '', "saw only 'Stale / close'"))
  })

  it.each([
    ['checks()', beside('success')],
    ['checks()', { ...bot, statuses: { [HEAD]: [status('ci', 'success')] } }],
    ["checks('close')", bot],
    ["checks(pattern='close')", bot],
    ["checks(event='schedule')", bot],
    ['checks(min=0)', bot],
    ['checks()', bot, { env: { GITHUB_RUN_ID: '1' }, checkRunId: '1' }],
  ])('raises none for %s, case %#', async (source, repo, options) => {
    expect(await judge(repo, source, options)).toMatchObject(verdict('true'))
  })

  it('waits on for CI under strict', async () => {
    const repo = { ...bot }
    repo.intercept = ({ url }) => void (url.includes('/status') && Object.assign(repo, beside('success')))
    const report = await judge(repo, 'checks()', { strict: true, wait: '1h', interval: '10ms' })
    expect(report).toMatchObject(verdict('true', 'CI / test'))
  })
})
