import fs from 'node:fs'
import path from 'node:path'
import { CLI, EMPTY_NODE, formatChange, formatMs, formatRatio, ROOT, timeInTurn } from '../measure.js'
import { runsOr } from '../options.js'

export const title = 'Checking'

const CONDITION = `version = versionOf('package.json')
tag: github.ref_name == "v\${version}" else 'Tag the version that package.json has.'
small: all(glob('dist/*.js'), f => size(f) <= '150K')
ready: not github.event.head_commit.distinct or env.CHANNEL in ['next', 'latest']`

const workflow = (number) => `name: Workflow ${number}
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test-${number}:
    runs-on: ubuntu-latest
    strategy:
      matrix: { node: [20, 22, 24] }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: \${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm test -- --shard ${number}
  release:
    needs: test-${number}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: npm ci && npm run build
      - uses: OWNER/antgate@v1
        id: is
        env:
          CHANNEL: \${{ vars.CHANNEL }}
        with:
          fail-on-false: false
          condition: |
${CONDITION.replace('150K', `${number + 1}K`).replace(/^/gm, '            ')}
      - if: steps.is.outputs.result == 'true'
        run: npm publish
`

const PARSE_ONLY = `const { load } = require(${JSON.stringify(path.join(ROOT, 'node_modules/js-yaml'))})
  for (const name of fs.readdirSync('.github/workflows')) load(fs.readFileSync('.github/workflows/' + name, 'utf8'))`

export async function run(folder) {
  fs.mkdirSync(path.join(folder, '.github/workflows'), { recursive: true })
  for (let number = 0; number < 200; number++)
    fs.writeFileSync(path.join(folder, `.github/workflows/${number}.yml`), workflow(number))
  const runs = runsOr(9)
  const { node, parsing, checking } = await timeInTurn(
    {
      node: EMPTY_NODE,
      parsing: [[process.execPath, '-e', PARSE_ONLY], { cwd: folder }],
      checking: [[process.execPath, CLI, 'check', '--strict'], { cwd: folder }],
    },
    runs,
  )
  const cellsOf = (ms) => [formatMs(ms), formatChange(ms - node, ' ms'), formatRatio(ms / parsing)]
  return [
    `200 workflows with a gate of four entries in each, over ${runs} runs.`,
    [
      ['What', 'Time', "Added to Node's start", 'Relative to parsing'],
      ['Only parsing them, with js-yaml', ...cellsOf(parsing)],
      ['`antgate check`', ...cellsOf(checking)],
    ],
  ]
}
