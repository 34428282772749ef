import fs from 'node:fs'
import path from 'node:path'
import {
  check,
  file,
  HEAD,
  onPull,
  pull,
  REPOSITORY,
  run as workflowRun,
  times,
  TOKEN,
} from '../../__tests__/support/github/records.js'
import { serveGitHub } from '../../__tests__/support/github/server.js'
import { compareBuilds } from '../compare.js'
import {
  action,
  DIST,
  EMPTY_NODE,
  formatChange,
  formatMs,
  formatRatio,
  shell,
  timeInTurn,
} from '../measure.js'
import { OPTIONS, runsOr } from '../options.js'
import { startServices } from '../services.js'

export const title = 'Common gates'

const repeated = (scale, entries) =>
  times(scale, (n) => entries.map((entry, index) => `c${n}-${index}: ${entry}`).join('\n')).join('\n')

/** The gates at their usual size times `scale`. Each has its nearest equivalent in shell, which is not scaled. */
async function prepareGates({ postgres, redis, web }, folder, scale) {
  const files = `files-${scale}`
  fs.mkdirSync(path.join(folder, files))
  times(20 * scale, (n) => fs.writeFileSync(path.join(folder, files, `${n}.js`), 'x'))

  const github = await serveGitHub({
    pulls: [pull({ files: times(20 * scale, (n) => file(`src/${n}.js`)) })],
    runs: [workflowRun(1, 'CI', 'success')],
    checkRuns: times(10 * scale, (n) => check(`test ${n}`, 'success', 1)),
    quota: { remaining: 1e9, resetAt: 2 ** 32 },
  })
  const GITHUB_EVENT_PATH = path.join(folder, `event-${scale}.json`)
  fs.writeFileSync(GITHUB_EVENT_PATH, JSON.stringify(onPull({ changed_files: 20 * scale }).event))
  const env = { ...github.workflowEnv, GITHUB_EVENT_PATH, INPUT_TOKEN: TOKEN }
  const askGitHub = (route, test) =>
    `curl -fsS -H 'authorization: token ${TOKEN}' '${github.url}/repos/${REPOSITORY}/${route}?per_page=100' | jq -e '${test}'`

  const health = (parts) => `json(url('${web}/${parts}')).status == 'UP'`
  const curlHealth = `curl -fsS ${web}/20 | jq -e '.status == "UP"'`
  const gates = {
    '`count(fileset(…))` of 20 files': {
      condition: `count(fileset('${files}')) > 0`,
      rival: ['find', `[ "$(find ${files} -type f | wc -l)" -gt 0 ]`],
    },
    '`all(glob(…), f => size(f) …)` of 20 files': {
      condition: `all(glob('${files}/*.js'), f => size(f) < '1K')`,
      rival: ['find', `[ -z "$(find ${files} -name '*.js' -size +1023c)" ]`],
    },
    '`json(url(…))` of 20 objects': { condition: health(20 * scale), rival: ['curl, jq', curlHealth] },
    '`redis(…)`': {
      condition: repeated(scale, [`redis('${redis}')`]),
      rival: ['redis-cli', `[ "$(redis-cli -u ${redis} ping)" = PONG ]`],
    },
    '`postgres(…)`': {
      condition: repeated(scale, [`postgres('${postgres}')`]),
      rival: ['psql', `psql -X ${postgres} -c 'select 1'`],
    },
    "The README's database and API, without `start`": {
      condition: repeated(scale, [`postgres('${postgres}')`, health(20)]),
      rival: ['pg_isready, curl, jq', `pg_isready -d ${postgres}; ${curlHealth}`],
    },
    '`changed(…)` of 20 files': {
      condition: "changed('src/**')",
      env,
      rival: ['curl, jq', askGitHub('pulls/7/files', 'any(.filename | startswith("src/"))')],
    },
    '`checks()` of 10 checks': {
      condition: 'checks()',
      env,
      rival: [
        'curl, jq',
        askGitHub(`commits/${HEAD}/check-runs`, '.check_runs | all(.conclusion == "success")'),
      ],
    },
  }
  return { gates, close: github.close }
}

async function measure(gates, larger, cwd) {
  const runs = runsOr(15)
  const commands = Object.entries(gates).flatMap(([name, { condition, env, rival }]) => [
    [name, action(DIST, condition, cwd, env)],
    [`larger ${name}`, action(DIST, larger[name].condition, cwd, larger[name].env)],
    [`shell ${name}`, shell(rival[1], { cwd })],
  ])
  const ms = await timeInTurn({ node: EMPTY_NODE, ...Object.fromEntries(commands) }, runs)
  return [
    `The action, over ${runs} runs. \`node -e 0\` takes ${formatMs(ms.node)}. The last column compares whole processes.`,
    [
      [
        'Gate',
        "Added to Node's start",
        'At ten times the size',
        'In shell',
        'Time in shell',
        'antgate takes',
      ],
      ...Object.entries(gates).map(([name, { rival }]) => [
        name,
        formatChange(ms[name] - ms.node, ' ms'),
        formatChange(ms[`larger ${name}`] - ms.node, ' ms'),
        rival[0],
        formatMs(ms[`shell ${name}`]),
        formatRatio(ms[name] / ms[`shell ${name}`]),
      ]),
    ],
  ]
}

export async function run(folder) {
  const services = await startServices(folder)
  const [usual, larger] = [await prepareGates(services, folder, 1), await prepareGates(services, folder, 10)]
  try {
    if (!OPTIONS.against) return await measure(usual.gates, larger.gates, folder)
    const commands = Object.entries(usual.gates).map(([name, { condition, env }]) => [
      name,
      (dist) => action(dist, condition, folder, env),
    ])
    return await compareBuilds(Object.fromEntries(commands))
  } finally {
    await Promise.all([services.stop(), usual.close(), larger.close()])
  }
}
