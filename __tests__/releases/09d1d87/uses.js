export const hasStrict = true

const workflow = (condition) => `on: { push: { tags: ['v*'] } }
jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: OWNER/antgate@v1
        id: ready
        with:
          condition: ${condition}
`

export const files = {
  'package.json': '{"version":"1.4.0"}',
  '.github/workflows/release.yml': workflow(
    `github.ref_name == "v\${versionOf('package.json')}" and checks()`,
  ),
  'warned.yml': workflow("runner.os != 'linux'"),
  'ignored.yml': workflow("runner.os != 'linux' # antgate-ignore never-equal"),
  'broken.gate': "exits('a')",
}

export const calls = [
  {
    name: 'an assumption',
    source: 'ci: checks()',
    options: { strict: true, assume: { checks: true } },
    report: { result: 'true', assumed: ['checks'] },
  },
]

export const valid = [
  "not pr().draft and approvals(current=true) >= 1 and all(reviews(), r => r.state != 'CHANGES_REQUESTED')",
  "deployment('staging') and api('releases/latest').tag_name != '' and changedLines('src/**') < 500",
  "container('migrate', done=true) and container('db', log='ready', times=2)",
]

const TRY = ['try', 'release.yml', '--step', 'ready', '--assume', 'checks=true', '--tag']

export const commands = [
  { args: ['check', '--strict', '.github'], status: 0 },
  { args: ['check', 'warned.yml'], status: 0 },
  { args: ['check', '--strict', '--json', 'warned.yml'], status: 1 },
  { args: ['check', '--strict', 'ignored.yml'], status: 0 },
  { args: ['check', 'broken.gate'], status: 1 },
  { args: ['check', 'missing.yml'], status: 2 },
  { args: [...TRY, 'v1.4.0'], status: 0 },
  { args: [...TRY, 'v1.5.0'], status: 1 },
  { args: ['--pull-request', '--title', 'fix: it', '--label', 'bug', "label('bug')"], status: 0 },
  {
    args: ['--event', 'workflow_dispatch', '--context', 'inputs.to=prod', "github.event.inputs.to == 'prod'"],
    status: 0,
  },
  { args: ['-D', 'lsp=true', 'lsp'], status: 0 },
]

export const steps = [
  { name: 'check', inputs: { check: '.github' }, status: 0, outputs: { result: 'true' } },
  { name: 'check of a broken gate', inputs: { check: 'broken.gate' }, status: 1, outputs: {} },
]
