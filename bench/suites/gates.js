import fs from 'node:fs'
import path from 'node:path'
import { ACTION, timeInTurn } from '../measure.js'
import { COMMIT, startServices } from '../services.js'

export const title = 'Common gates'

const ROUNDS = Number(process.env.ROUNDS ?? 31)
const repeated = (scale, entries) =>
  Array.from({ length: scale }, (_, n) =>
    entries.map((entry, index) => `c${n}-${index}: ${entry}`).join('\n'),
  ).join('\n')

/** Each gives its condition, and its variables, at the usual size times `scale`. */
function gatesOf({ postgres, redis, web }, folder) {
  function onGitHub(count, event) {
    const GITHUB_EVENT_PATH = path.join(folder, `event-${count}-${Object.keys(event)}.json`)
    fs.writeFileSync(GITHUB_EVENT_PATH, JSON.stringify(event))
    return {
      GITHUB_API_URL: web,
      GITHUB_REPOSITORY: `o/${count}`,
      GITHUB_SHA: COMMIT,
      GITHUB_EVENT_PATH,
      INPUT_TOKEN: 'token',
    }
  }
  function folderOf(count) {
    fs.mkdirSync(path.join(folder, `files-${count}`), { recursive: true })
    for (let n = 0; n < count; n++) fs.writeFileSync(path.join(folder, `files-${count}`, `${n}.js`), 'x')
    return `files-${count}`
  }
  const pull = (count) => ({
    number: 1,
    head: { sha: COMMIT },
    base: { sha: 'b'.repeat(40) },
    changed_files: count,
  })
  const health = (parts) => `json(url('${web}/${parts}')).status == 'UP'`
  return {
    '`count(fileset(…))` of 20 files': (scale) => [`count(fileset('${folderOf(20 * scale)}')) > 0`],
    '`all(glob(…), f => size(f) …)` of 20 files': (scale) => [
      `all(glob('${folderOf(20 * scale)}/*.js'), f => size(f) < '1K')`,
    ],
    '`json(url(…))` of 20 objects': (scale) => [health(20 * scale)],
    'One `redis(…)`': (scale) => [repeated(scale, [`redis('${redis}')`])],
    'One `postgres(…)`': (scale) => [repeated(scale, [`postgres('${postgres}')`])],
    "The README's database and API, once": (scale) => [
      repeated(scale, [`postgres('${postgres}')`, health(20)]),
    ],
    '`changed(…)` of 20 files': (scale) => [
      "changed('src/**')",
      onGitHub(20 * scale, { pull_request: pull(20 * scale) }),
    ],
    '`checks()` of 10 checks': (scale) => ['checks()', onGitHub(10 * scale, {})],
  }
}

export async function run(folder) {
  const services = await startServices(folder)
  try {
    const GITHUB_OUTPUT = path.join(folder, 'output')
    fs.writeFileSync(GITHUB_OUTPUT, '')
    const gates = Object.entries(gatesOf(services, folder))
    const commands = gates.flatMap(([name, gate]) =>
      [1, 10].map((scale) => {
        const [INPUT_CONDITION, env] = gate(scale)
        return [
          `${name} ${scale}`,
          [[process.execPath, ACTION], { cwd: folder, env: { ...env, INPUT_CONDITION, GITHUB_OUTPUT } }],
        ]
      }),
    )
    const { floor, ...times } = await timeInTurn(
      { floor: [[process.execPath, '-e', '0']], ...Object.fromEntries(commands) },
      ROUNDS,
    )
    const show = (ms) => `${ms.toFixed(0)} ms, ${(ms / floor).toFixed(2)}×`
    return [
      ['`node -e 0`', show(floor)],
      ...gates.map(([name]) => [
        name,
        show(times[`${name} 1`]),
        `at ten times the size: ${show(times[`${name} 10`])}`,
      ]),
    ]
  } finally {
    await services.stop()
  }
}
