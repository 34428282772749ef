import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { startServer } from '../../__tests__/support/lsp-client.js'
import { formatMs, median } from '../measure.js'
import { runsOr } from '../options.js'

export const title = 'In the editor'

const LINES = 500
const OTHER_WORKFLOWS = 20
const TYPED = " and all(commits(), c => c.subject != '') and not github.event.pull_request.draft"
/** The pause between two keys of a fast typist. */
const KEY_MS = 80

const job = (number) => `  part-${number}:
    runs-on: ubuntu-latest
    permissions: { contents: read, checks: read, statuses: read, actions: read, pull-requests: read }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: npm ci
      - run: npm test -- --shard ${number}
      - uses: OWNER/antgate@v1
        id: is
        env:
          CHANNEL: \${{ vars.CHANNEL }}
        with:
          fail-on-false: false
          condition: |
            version = versionOf('package.json')
            notes: changelog(version) else "Describe \${version}."
            small: all(glob('dist/*.js'), f => size(f) <= '${number + 1}K')
            ci: checks('part-0') and changed('src/**')
            ready: env.CHANNEL in ['next', 'latest']
      - if: steps.is.outputs.result == 'true'
        run: npm publish

`

export async function run(folder) {
  const gates = LINES / (job(0).split('\n').length - 1)
  const text = `on: pull_request\njobs:\n${Array.from({ length: gates }, (_, number) => job(number)).join('')}`
  const workflows = path.join(folder, '.github/workflows')
  fs.mkdirSync(workflows, { recursive: true })
  for (let number = 0; number <= OTHER_WORKFLOWS; number++)
    fs.writeFileSync(path.join(workflows, `${number}.yml`), text)
  const uri = pathToFileURL(path.join(workflows, '0.yml')).href
  const lines = text.split('\n')
  const line = lines.findLastIndex((each) => each.includes('ready:'))

  const samples = { 'Problems, after a key': [], Completion: [], 'Problems, after starting the server': [] }
  const [problems, completion, opening] = Object.values(samples)
  async function time(list, work) {
    const began = performance.now()
    const result = await work()
    list.push(performance.now() - began)
    return result
  }
  for (let round = runsOr(3); round > 0; round--) {
    let server
    let found = await time(opening, async () => (server = await startServer()).set(uri, text))
    const position = { line, character: lines[line].length }
    for (const key of TYPED) {
      await sleep(KEY_MS)
      found = await time(problems, () => server.insert(uri, position, key))
      position.character++
      if (key === '.' || key === '(')
        await time(completion, () => server.ask('completion', uri, { position }))
    }
    await server.stop()
    if (found.length > 0) throw new Error(`the typed gate has a problem: ${found[0].message}`)
  }
  const rows = Object.entries(samples).map(([name, list]) => [
    name,
    formatMs(median(list)),
    formatMs(list.toSorted((a, b) => a - b)[Math.ceil(list.length * 0.95) - 1]),
  ])
  return [
    `Typing ${problems.length} keys into a workflow of ${LINES} lines with ${gates} gates, beside ${OTHER_WORKFLOWS} other workflows, in newly started servers. Times are from the client's message to the server's answer.`,
    [['What', 'Median', '95th percentile'], ...rows],
  ]
}
