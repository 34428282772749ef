// Typical gates on GitHub. The benchmark times them, and a test pins how many requests they make.
import fs from 'node:fs'
import http from 'node:http'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { listen } from '../listen.js'
import { runAction } from '../run.js'
import { BASE, check, file, HEAD, minute, onPull, OTHER, pull, run, status, times, TOKEN } from './records.js'
import { serveGitHub } from './server.js'

const RELEASE_GATE = `version = versionOf('package.json')
tag!: github.ref_name == "v\${version}" else 'Tag the version that package.json has.'
new!: not published(npm="my-app@\${version}")
notes!: changelog(version)
tests!: junit('reports/*.xml') and coverage('lcov.info') >= 80
ci: checks('test') and checks() and merged('main')
blockers?: issues(label='blocker') == 0`

const WORKSPACE = {
  'package.json': '{"name": "my-app", "version": "1.4.0"}',
  'CHANGELOG.md': '## 1.4.0\n\n- Faster.\n',
  'reports/unit.xml': '<testsuite tests="1"><testcase name="works"/></testsuite>',
  'lcov.info': 'SF:a.js\nDA:1,1\nLF:1\nLH:1\nend_of_record\n',
}

const GATE_JOB = 1
const CI_JOBS = 40

/**
 * A tagged commit, so many minutes after its push. CI starts one of its 40 jobs every 40 s, and each runs for
 * 3 minutes, so some check changes every 20 s for 29 minutes. A coverage service then reports its status.
 */
function releaseAt(minutes) {
  const jobs = times(CI_JOBS, (n) => {
    const [from, to] = [(n * 2) / 3, (n * 2) / 3 + 3]
    const state = minutes < from ? 'queued' : minutes < to ? 'in_progress' : 'success'
    return check(n === 0 ? 'test' : `e2e (${n})`, state, 1, {
      id: 100 + n,
      html_url: `https://github.test/octo/app/actions/runs/1/job/${100 + n}`,
      started_at: minute(from),
      completed_at: minutes < to ? null : minute(to),
    })
  })
  const isDone = jobs.every(({ conclusion }) => conclusion)
  const began = { created_at: minute(0), run_started_at: minute(0) }
  // The run is updated whenever a job starts or ends, which is the costly case.
  const updated_at = minute(Math.min(Math.floor(minutes * 3) / 3, 29))
  return {
    runs: [
      run(1, 'CI', isDone ? 'success' : 'in_progress', { ...began, updated_at }),
      run(2, 'Release', 'in_progress', { ...began, updated_at: minute(0) }),
    ],
    checkRuns: [...jobs, check('gate', 'in_progress', 2, { id: GATE_JOB })],
    statuses: { [HEAD]: [status('coverage', minutes < 29.25 ? 'pending' : 'success')] },
    refs: { main: OTHER },
    comparisons: { [`${OTHER}...${HEAD}`]: { status: 'behind', merge_base_commit: { sha: HEAD } } },
    labels: ['blocker'],
  }
}

const onTag = {
  repoAt: releaseAt,
  event: { ref: 'refs/tags/v1.4.0', before: BASE, after: HEAD },
  env: { GITHUB_REF: 'refs/tags/v1.4.0', GITHUB_REF_NAME: 'v1.4.0', GITHUB_RUN_ID: '2' },
}
const files = times(20, (n) => file(`part${n % 5}/${n}.js`))
const onChanges = { repoAt: () => ({ pulls: [pull({ files })] }), ...onPull({ changed_files: files.length }) }
const release = { condition: RELEASE_GATE, strict: true, wait: '30m' }

/** Gates that find everything finished. */
export const GATES = {
  '`changed(…)` on a pull request': { ...onChanges, inputs: { condition: "changed('part0/**')" } },
  'Five entries with `changed(…)`': {
    ...onChanges,
    inputs: { condition: times(5, (n) => `part${n}: changed('part${n}/**')`).join('\n') },
  },
  '`checks()`': { ...onTag, inputs: { condition: 'checks()' } },
  "The README's release gate": { ...onTag, inputs: release },
}

/** Gates that begin as CI does, and pass in the last minute of their wait. */
export const WAITS = {
  '`checks()`': { ...onTag, inputs: { condition: 'checks()', wait: '30m' } },
  'Three entries with `checks(…)`': {
    ...onTag,
    inputs: { condition: "test: checks('test')\ne2e: checks('e2e (*)')\nall: checks()", wait: '30m' },
  },
  "The README's release gate": { ...onTag, inputs: release },
}

/**
 * Runs the built action of `root` on a gate that must pass, without a checkout. It gives the time, the number of
 * requests, and how many of them count against the rate limit. `fromMinute` puts the action on a skipping clock.
 */
export async function countRequests(
  { repoAt, inputs, event, env },
  { root, latencyMs = 0, fromMinute } = {},
) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-'))
  fs.mkdirSync(path.join(cwd, 'reports'))
  for (const [name, text] of Object.entries(WORKSPACE)) fs.writeFileSync(path.join(cwd, name), text)
  const CLOCK_FILE = path.join(cwd, 'clock')
  fs.writeFileSync(CLOCK_FILE, String(Date.parse(minute(fromMinute ?? 30))))
  const minutes = () => (Number(fs.readFileSync(CLOCK_FILE, 'utf8')) - Date.parse(minute(0))) / 60_000
  const clock = fromMinute !== undefined && {
    CLOCK_FILE,
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, 'skipping-clock.cjs'))}`,
  }

  const repo = {
    async intercept() {
      Object.assign(repo, repoAt(minutes()))
      if (latencyMs > 0) await sleep(latencyMs)
    },
  }
  const github = await serveGitHub(repo)
  const registry = await listen(
    http.createServer((_, response) =>
      setTimeout(() => response.end('{"versions": {"1.3.0": {}}}'), latencyMs),
    ),
  )
  const npm = { HOME: cwd, npm_config_registry: registry.url, NPM_CONFIG_REGISTRY: registry.url }
  try {
    const began = performance.now()
    const { result, log } = await runAction(
      { ...inputs, token: TOKEN, 'check-run-id': GATE_JOB },
      { root, cwd, event, env: { ...github.workflowEnv, ...env, ...npm, ...clock } },
    )
    const ms = performance.now() - began
    if (result !== 'true' || github.violations.length > 0)
      throw new Error([log, ...github.violations].join('\n'))
    const { requests } = github
    return { ms, requests: requests.length, charged: requests.filter(({ status }) => status !== 304).length }
  } finally {
    await Promise.all([github.close(), registry.close()])
    fs.rmSync(cwd, { recursive: true })
  }
}
