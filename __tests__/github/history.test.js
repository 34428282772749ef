// Which of a commit's runs, re-runs, skips and cancellations decide.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  check,
  HEAD,
  job,
  jobOf,
  minute,
  onPull,
  OTHER,
  run,
  status,
  times,
} from '../support/github/records.js'
import { ask, judge, verdict, withGitHub } from '../support/github/stand-in.js'

const PULL = { event: 'pull_request' }
const AGAIN = { run_attempt: 2, run_started_at: minute(9), updated_at: minute(10) }
const history = (runs, ...checkRuns) => ({ runs, checkRuns, jobs: checkRuns.map((each) => jobOf(each)) })
const ci = (...states) => states.map((state, index) => run(index + 1, 'CI', state))
const table = (rows, options) =>
  it.each(rows)('%s: %s', async (_, condition, repo, ...expected) => {
    expect(await judge(repo, condition, options)).toMatchObject(verdict(...expected))
  })

/** A push's run and a pull request's, of the same moment. */
const twins = (red, green) =>
  history(
    [
      run(red, 'CI', 'failure', { run_started_at: minute(1), updated_at: minute(3) }),
      run(green, 'CI', 'success', { run_started_at: minute(1), updated_at: minute(3), ...PULL }),
    ],
    job('test', 'failure', red, 1.1, 2),
    job('test', 'success', green, 1.2, 2.5),
  )
const skippedLater = history(
  ci('failure', 'success'),
  job('test', 'failure', 1),
  job('paths', 'success', 2),
  job('test', 'skipped', 2),
)

describe.concurrent('a red commit', () => {
  const blocked = [job('build', 'failure', 1), job('test', 'skipped', 1)]
  table([
    [
      'a skip after a failure',
      "checks('test')",
      history(ci('failure'), ...blocked),
      'false',
      "'CI / test' was skipped while 'CI / build' failed",
    ],
    [
      'a skip after an ignored failure',
      "checks(ignore='build', min=0)",
      history(ci('failure'), ...blocked),
      'false',
      'was skipped while',
    ],
    [
      'a skip in a cancelled run',
      "checks('test')",
      history(ci('cancelled'), job('test', 'skipped', 1)),
      'false',
      "the workflow 'CI' was cancelled",
    ],
    [
      'a skip beside a job that may fail',
      "checks('test')",
      history(ci('success'), ...blocked),
      'true',
      'green',
    ],
    [
      'a skip whose cause is being repeated',
      "checks('test')",
      history(ci('failure', 'in_progress'), ...blocked, job('build', 'in_progress', 2)),
      'false',
      "there is no check 'test'",
    ],
    [
      'a skip whose cause was mended',
      "checks('test')",
      history(ci('failure', 'success'), ...blocked, job('build', 'success', 2), job('test', 'success', 2)),
      'true',
      "'CI / test' is green",
    ],
    [
      'a skip in one run while another has not come to it',
      "checks('test')",
      history(ci('success', 'in_progress'), job('test', 'skipped', 1), job('build', 'in_progress', 2)),
      'false',
      "the workflow 'CI' is in progress",
    ],
    ['a newer run that skips the failure', 'checks()', skippedLater, 'false', "'CI / test' failed"],
    [
      'a newer run that skips the failure',
      "workflow('ci.yml')",
      skippedLater,
      'false',
      "but 'test' failed in run 1",
    ],
    [
      'a re-run that skips the failure',
      'checks()',
      history(
        [run(1, 'CI', 'success', AGAIN)],
        job('test', 'failure', 1),
        job('paths', 'success', 1, 9),
        job('test', 'skipped', 1, 9),
      ),
      'false',
      "'CI / test' failed",
    ],
    [
      'a re-run that mends it',
      'checks()',
      history(
        [run(1, 'CI', 'success', AGAIN)],
        ...blocked,
        job('build', 'success', 1, 9),
        job('test', 'success', 1, 9.6),
      ),
      'true',
      'all 2 are green',
    ],
    [
      'an old success that a re-run carries along',
      'checks()',
      history(
        [run(1, 'CI', 'success', AGAIN), run(2, 'CI', 'failure')],
        job('test', 'success', 1),
        job('test', 'failure', 2),
      ),
      'false',
      'failed',
    ],
    [
      'two jobs of one name',
      'checks()',
      history(ci('failure'), job('test', 'failure', 1, 1.1), job('test', 'success', 1, 1.7)),
      'false',
      'failed',
    ],
    [
      'a check that an app reports anew',
      'checks()',
      history([], check('cover', 'queued'), check('cover', 'failure'), check('cover', 'success')),
      'true',
      "'cover' is green",
    ],
    ...[twins(1, 2), twins(2, 1)].flatMap((repo) => [
      ['a green run of the same moment', 'checks()', repo, 'false', "'CI / test' failed"],
      ['a green run of the same moment', "workflow('ci.yml')", repo, 'false', 'failed'],
      [
        'only the green one',
        "checks(event='pull_request') and workflow('ci.yml', event='pull_request')",
        repo,
        'true',
        '',
      ],
    ]),
    [
      'another event, after the failure',
      "checks() and workflow('ci.yml')",
      history(
        [run(1, 'CI', 'failure'), run(2, 'CI', 'success', PULL)],
        job('test', 'failure', 1),
        job('test', 'success', 2),
      ),
      'true',
      '',
    ],
    [
      'a check that a step made',
      'checks()',
      history(
        ci('cancelled', 'success'),
        job('test', 'cancelled', 1),
        check('report', 'failure', 1),
        job('test', 'success', 2),
      ),
      'false',
      "'CI / report' failed (1 of 2 green)",
    ],
    [
      'a cancelled job that the newer run lacks',
      'checks()',
      history(ci('cancelled', 'success'), job('old', 'cancelled', 1), job('test', 'success', 2)),
      'true',
      'green',
    ],
    ...['test', 'test (${{ matrix.os }})'].map((name) => [
      `a cancelled leg that the newer run skips as ${name}`,
      'checks()',
      history(
        ci('cancelled', 'success'),
        job('test (linux)', 'cancelled', 1),
        job('paths', 'success', 2),
        job(name, 'skipped', 2),
      ),
      'false',
      'was cancelled',
    ]),
    [
      'a cancellation in the same second',
      "checks() and workflow('ci.yml')",
      history(
        [run(1, 'CI', 'success'), run(2, 'CI', 'cancelled', { run_started_at: minute(1), ...PULL })],
        job('test', 'success', 1),
        job('test', 'cancelled', 2),
      ),
      'true',
      '',
    ],
    [
      "only a bot's skipped job",
      'checks()',
      history([run(1, 'Bot', 'skipped')], job('reply', 'skipped', 1)),
      'false',
      'found 0 checks that ran',
    ],
    ['no check under not', 'not checks()', {}, 'true', 'found 0 checks', 'write min=0'],
    ['no failure under not', 'not checks(min=0)', {}, 'false', 'there are none'],
    [
      'a misspelt name under not',
      "not checks('tset')",
      twins(1, 2),
      'true',
      'did you mean test?',
      "but there is 'test'",
    ],
    [
      'another letter case',
      "checks('Test')",
      twins(1, 2),
      'false',
      'did you mean test?',
      "but there is 'test'",
    ],
    ['an absent name', 'not checks(env.UNSET)', {}, 'error', 'env.UNSET is not set'],
    ['an empty name', "not checks('')", {}, 'error', 'it is empty'],
    ['nothing to ignore', 'checks(ignore=env.UNSET)', twins(1, 2), 'false', 'failed'],
    ['a misspelt event', "not checks(event='pul_request')", {}, 'error', 'did you mean pull_request?'],
    [
      'an event that started no run',
      "checks(event='push')",
      { statuses: { [HEAD]: [status('cla', 'success')] } },
      'false',
      'found 0 checks',
    ],
  ])

  it('stays red in the run of its tag, which skips the tests', async () => {
    const gate = job('gate', 'in_progress', 2)
    const repo = history(
      ci('failure', 'in_progress'),
      job('test', 'failure', 1),
      job('test', 'skipped', 2),
      gate,
    )
    const inputs = { condition: 'checks()', wait: '1h', 'check-run-id': gate.id }
    expect((await ask(repo, inputs, { env: { GITHUB_RUN_ID: '2' } })).outputs).toMatchObject({
      result: 'false',
      attempts: '1',
      reason: expect.stringContaining("'CI / test' failed"),
    })
  })
})

describe.concurrent('names', () => {
  const title = 'Docs and parser fixes'
  const titled = {
    ...history(
      [run(1, 'CI', 'failure', { name: title, display_title: title })],
      job('lint', 'success', 1),
      job('test', 'failure', 1),
    ),
    workflows: [{ id: run(1, 'CI').workflow_id, name: 'CI' }],
  }
  const legs = [job('test (linux)', 'success', 1), job('test (macos)', 'success', 1)]
  const updater = run(2, 'Dependabot', 'failure', {
    path: 'dynamic/dependabot/dependabot-updates',
    event: 'dynamic',
  })
  const updated = history([...ci('success'), updater], ...legs, job('Dependabot', 'failure', 2))
  table([
    ['a run-name', "checks(ignore='Docs*', min=0)", titled, 'false', "'CI / test' failed"],
    [
      'a run-name, without the workflow',
      "checks(ignore='Docs*', min=0)",
      { ...titled, workflows: [] },
      'false',
      "'ci.yml / test' failed",
    ],
    ...['CI / lint', 'ci.yml / lint', 'CI / l*', `${title} / lint`].map((name) => [
      'a run-name',
      `checks('${name}')`,
      titled,
      'true',
      "'CI / lint' is green",
    ]),
    ['a run-name', "checks(ignore='ci.yml / test')", titled, 'true', 'green'],
    ['a workflow for a check', "checks('CI')", titled, 'false', "did you mean 'CI / *'?"],
    [
      'the legs of a matrix',
      "checks('test (*)')",
      history(ci('in_progress'), ...legs, job('deploy', 'waiting', 1)),
      'true',
      'all 2 are green',
    ],
    [
      'a wildcard that a later job may match',
      "checks('test*')",
      history(ci('in_progress'), ...legs, job('build', 'in_progress', 1)),
      'false',
      "the workflow 'CI' is in progress",
    ],
    [
      'a wildcard that matches nothing',
      "checks('e2e*')",
      history(ci('success'), ...legs),
      'false',
      "there is no check 'e2e*'",
    ],
    [
      'several in one text',
      "checks('test (linux), test (macos)')",
      history(ci('success'), ...legs),
      'true',
      'all 2',
    ],
    [
      'a list',
      `checks(json(string('["test (linux)", "test (macos)"]')))`,
      history(ci('success'), ...legs),
      'true',
      'all 2',
    ],
    [
      'a matrix that may yet get a job of its name',
      "checks('test')",
      history(ci('in_progress'), ...legs),
      'false',
      "write 'test (*)'",
      "write 'test (*)'",
    ],
    [
      'a matrix that another run skipped',
      "checks('test')",
      history(ci('success', 'success'), ...legs, job('test', 'skipped', 2)),
      'error',
      "write 'test (*)'",
    ],
    [
      "a step's check that is filed under the updater",
      'checks()',
      history(updated.runs, ...updated.checkRuns, check('report', 'failure', 2)),
      'false',
      "report' failed (2 of 3",
    ],
    ["Dependabot's updater", 'checks()', updated, 'true', 'all 2 are green'],
    ["Dependabot's updater, by name", "checks('Dependabot')", updated, 'false', 'failed'],
  ])
  table(
    [
      [
        "a matrix's bare name",
        "checks('test')",
        history(ci('success'), ...legs),
        'error',
        "write 'test (*)'",
      ],
    ],
    { wait: '1h' },
  )
})

describe.concurrent('waits that must end', () => {
  const gate = job('gate', 'in_progress', 1)
  const tested = [job('test', 'success', 1), gate]
  const inGate = { wait: '1h', checkRunId: String(gate.id), env: { GITHUB_RUN_ID: '1' } }
  const busy = (...others) => ({
    runs: [...times(1000, (n) => run(n + 2, 'Bot', 'skipped', { event: 'issue_comment' })), ...others],
    checkRuns: [check('reply', 'failure', 2, { app: { slug: 'github-actions' } })],
    jobs: [jobOf(job('test', 'success', 1))],
  })
  table(
    [
      ...['pending', 'queued'].map((state) => [
        `a ${state} run behind this one`,
        'checks()',
        history(ci('in_progress', state), ...tested),
        'true',
        'green',
      ]),
      [
        'a red run whose re-run is behind this one',
        'checks()',
        history([...ci('in_progress'), run(2, 'CI', 'pending', AGAIN)], ...tested, job('e2e', 'failure', 2)),
        'false',
        "'CI / e2e' failed",
      ],
      [
        "this job's own earlier failure",
        'checks()',
        history(
          [run(0.5, 'CI', 'failure', { id: 9, check_suite_id: 9, run_number: 9 }), ...ci('in_progress')],
          job('gate', 'failure', 9, 0.5),
          ...tested,
        ),
        'true',
        'green',
      ],
      [
        'a run behind this one',
        "workflow('ci.yml')",
        history(ci('in_progress', 'pending')),
        'error',
        'cannot wait for itself',
      ],
    ],
    inGate,
  )
  table(
    [
      [
        'over 1000 runs',
        'checks()',
        busy(...ci('success')),
        'error',
        'only 1000 of the 1001 workflow runs of commit aaaaaaa; narrow them with event=',
      ],
      ['over 1000 runs', "checks(event='push')", busy(...ci('success')), 'true', "'CI / test' is green"],
      ['over 1000 runs', "workflow('bot.yml')", busy(run(1, 'Bot', 'success')), 'false', 'was skipped'],
      [
        'a skipped run after a green one',
        "workflow('ci.yml')",
        history(ci('success', 'skipped')),
        'true',
        'in run 1',
      ],
    ],
    { wait: '1h' },
  )
  table(
    ['checks(ref=github.sha)', "workflow('ci.yml', ref=github.sha)"].map((condition) => [
      'a trial merge',
      condition,
      history(ci('success')),
      'error',
      'leave ref= out',
    ]),
    { wait: '1h', ...onPull() },
  )
  table(
    [
      [
        'the commit of a merged pull request',
        'checks(ref=github.sha)',
        {},
        'false',
        `on ${OTHER.slice(0, 7)}`,
      ],
    ],
    onPull({ merged: true }),
  )

  it('says what to write of the other legs of its own matrix', async () => {
    const [own, other] = ['eu', 'us'].map((leg) => job(`deploy (${leg})`, 'in_progress', 1))
    const repo = history(ci('in_progress'), job('test', 'success', 1), own, other)
    const options = { checkRunId: String(own.id), env: inGate.env }
    expect(await judge(repo, 'checks()', options)).toMatchObject(
      verdict('false', 'in progress', "ignore='deploy (*)'"),
    )
    expect(await judge(repo, "checks(ignore='deploy (*)')", options)).toMatchObject(verdict('true'))
  })

  /** Moves the repository on by a stage at each look. */
  function staged(...stages) {
    const repo = {
      intercept: ({ url }) => void (/\/runs\?/.test(url) && Object.assign(repo, stages.shift())),
    }
    return repo
  }

  it.each([
    ['it saw the job end', [history(ci('in_progress'), job('build', 'in_progress', 1), gate)], minute(2)],
    ['the job has only just ended', [], new Date(Date.now() + 3_600_000).toISOString()],
  ])('looks again for the next job of its own run where %s', async (_, before, completed_at) => {
    const build = {
      ...job('build', 'success', 1),
      completed_at,
      ...(before[0] && { id: before[0].checkRuns[0].id }),
    }
    const repo = staged(
      ...before,
      history(ci('in_progress'), build, gate),
      history(ci('in_progress'), build, gate, job('test', 'failure', 1)),
    )
    expect(await judge(repo, 'checks()', { ...inGate, interval: '20ms' })).toMatchObject(
      verdict('false', "'CI / test' failed"),
    )
  })

  it.each([
    ['checks()', 'false'],
    ['checks(failFast=false)', 'true'],
  ])('%s is %s for an app that is red first', async (condition, result) => {
    const repo = staged(
      ...['failure', 'success'].map((state) => ({ statuses: { [HEAD]: [status('coverage', state)] } })),
    )
    expect((await judge(repo, condition, { wait: '1h', interval: '20ms' })).result).toBe(result)
  })

  it('waits over a failure that a newer run has not come to', async () => {
    const [red, build] = [job('test', 'failure', 1), job('build', 'success', 2)]
    const repo = staged(
      history(ci('failure', 'in_progress'), red, build),
      history(ci('failure', 'success'), red, build, job('test', 'success', 2)),
    )
    expect(await judge(repo, 'checks()', { wait: '1h', interval: '20ms' })).toMatchObject({
      result: 'true',
      attempts: 2,
    })
  })

  it('waits for the run that a dispatch starts', async () => {
    const repo = staged(history(ci('success')), history(ci('success', 'failure')))
    const inputs = { condition: "workflow('ci.yml', since=env.STARTED)", wait: '1h', interval: '20ms' }
    const { outputs } = await ask(repo, inputs, { env: { STARTED: minute(2) } })
    expect(outputs).toMatchObject({
      result: 'false',
      attempts: '2',
      reason: expect.stringContaining('in run 2'),
    })
  })
})

describe.concurrent('since', () => {
  const repo = {
    ...history(ci('failure'), job('test', 'failure', 1)),
    statuses: {
      [HEAD]: [
        { ...status('old', 'failure'), updated_at: minute(1) },
        { ...status('new', 'success'), updated_at: minute(5) },
      ],
    },
  }
  table([
    ...[
      '2026-01-01T00:02:00Z',
      '2026-01-01 00:02',
      '2026-01-01T01:02:00+01:00',
      Date.parse(minute(2)) / 1000,
    ].map((time) => [
      'a time',
      `checks(since='${time}')`,
      repo,
      'true',
      "since 2026-01-01T00:02:00Z: 'new' is green",
    ]),
    ['the same second', `workflow('ci.yml', since='2026-01-01T00:01:00.900Z')`, repo, 'false', 'failed'],
    ['a duration', "workflow('ci.yml', since='5m')", repo, 'false', 'has no run for aaaaaaa since'],
    ['a duration', "workflow('ci.yml', since='9999w')", repo, 'false', 'failed'],
    ['the present', "workflow('ci.yml', since=now())", repo, 'false', 'has no run for aaaaaaa since'],
    ['no time', "not workflow('ci.yml', since='yesterday')", repo, 'error', 'neither a time'],
    ['an absent time', "not workflow('ci.yml', since=env.UNSET)", repo, 'error', 'env.UNSET is not set'],
  ])
})

describe('random histories', () => {
  const NAMES = ['build', 'test']
  const attempt = fc.record({
    // Few starts, so that runs often begin in the same second.
    start: fc.integer({ min: 0, max: 3 }),
    length: fc.constantFrom(0.5, 2.5),
    states: fc.tuple(
      ...NAMES.map(() => fc.constantFrom('success', 'success', 'success', 'failure', 'skipped', 'cancelled')),
    ),
  })
  const story = fc.array(
    fc.record({
      workflow: fc.constantFrom('CI', 'CI', 'CI', 'Docs'),
      event: fc.constantFrom('push', 'pull_request'),
      attempts: fc.array(attempt, { minLength: 1, maxLength: 2 }),
    }),
    { minLength: 1, maxLength: 4 },
  )
  const conclusionOf = (states) =>
    ['cancelled', 'failure', 'success', 'skipped'].find((state) => states.includes(state))
  const timed = (attempts) => attempts.map((each, index) => ({ ...each, start: each.start + index * 6 }))
  const jobsIn = (runs) =>
    runs.flatMap(({ workflow, attempts }) =>
      timed(attempts).flatMap(({ start, states }) =>
        states.map((state, index) => ({ workflow, name: NAMES[index], state, start })),
      ),
    )

  /** Ids follow the order of `runs`. */
  function tell(runs) {
    const told = runs.map(({ workflow, event, attempts }, index) => {
      const { start, length, states } = timed(attempts).at(-1)
      const fields = {
        event,
        created_at: minute(attempts[0].start),
        run_attempt: attempts.length,
        run_started_at: minute(start),
        updated_at: minute(start + length),
      }
      return {
        run: run(index + 1, workflow, conclusionOf(states), fields),
        jobs: timed(attempts).flatMap(({ start, length, states }) =>
          states.map((state, place) => job(NAMES[place], state, index + 1, start, start + length)),
        ),
      }
    })
    return history(
      told.map(({ run }) => run),
      ...told.flatMap(({ jobs }) => jobs),
    )
  }

  it('do not depend on ids or order, and never lose a failure', () => {
    const repo = { quota: { remaining: 1e6, resetAt: Infinity } }
    const source = "all: checks()\ntest: checks('CI / test')\nci: workflow('ci.yml')"
    const seen = new Set()
    return withGitHub(repo, async ({ evaluate }) => {
      async function resultsOf(told) {
        Object.assign(repo, told, { runs: [...told.runs, run(99, 'CI', 'success', { head_sha: OTHER })] })
        return Object.fromEntries((await evaluate(source)).checks.map(({ name, result }) => [name, result]))
      }
      const shuffled = story.chain((runs) =>
        fc.tuple(fc.constant(runs), fc.shuffledSubarray(runs, { minLength: runs.length })),
      )
      const property = fc.asyncProperty(shuffled, async ([runs, others]) => {
        const results = await resultsOf(tell(runs))
        const reordered = tell(others)
        for (const list of Object.values(reordered)) list.reverse()
        expect(await resultsOf(reordered)).toEqual(results)

        const jobs = jobsIn(runs)
        const unmended = jobs.filter(
          (red) =>
            red.state === 'failure' &&
            !jobs.some(
              ({ workflow, name, state, start }) =>
                workflow === red.workflow && name === red.name && state === 'success' && start > red.start,
            ),
        )
        if (unmended.length > 0) expect(results.all).toBe('false')
        if (unmended.some(({ workflow, name }) => workflow === 'CI' && name === 'test'))
          expect(results.test).toBe('false')
        if (jobs.every(({ state }) => state === 'success')) expect(results.all).toBe('true')
        seen.add(
          `${results.all} ${jobs.some(({ state }) => state === 'failure') ? 'after a failure' : 'without one'}`,
        )
      })
      await fc.assert(property, { seed: 12, numRuns: 80 })
      expect(seen.size).toBe(4)
    })
  }, 300_000)
})
