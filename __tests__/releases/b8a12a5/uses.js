export const hasStrict = true

export const files = {
  'package.json': '{"version":"1.4.0","keywords":["ci","gate"]}',
  'prod.env': 'STAGE="prod"\nexport PORT=8080\n',
}

const PASSED = { result: 'true', passed: true, warnings: [] }
const DOUBTFUL = "all(glob('dist/*.js'), f => size(f) < '1K')"

export const calls = [
  {
    name: 'values in the report',
    source:
      "version = versionOf('package.json')\nwords = json('package.json').keywords\nnext = semver(version).minor + 1\nbuilt = exists('dist')",
    options: { strict: true },
    report: { ...PASSED, values: { version: '1.4.0', words: '["ci","gate"]', next: '5', built: 'false' } },
  },
  {
    name: 'an else message in the report',
    source: "v = versionOf('package.json')\nbuilt: exists('dist') else \"Build ${v}.\"",
    report: {
      result: 'false',
      failed: ['built'],
      checks: [
        { name: 'v', isValue: true },
        { name: 'built', message: 'Build 1.4.0.' },
      ],
    },
  },
  {
    name: 'a doubt',
    source: DOUBTFUL,
    report: { result: 'true', checks: [{ doubts: [{ location: { line: 1 } }] }] },
  },
  {
    name: 'a doubt under strict',
    source: DOUBTFUL,
    options: { strict: true },
    report: { result: 'error', checks: [{ doubts: [{ isError: true }] }] },
  },
  {
    name: 'a property named like a check',
    source:
      'version: version == versionOf(\'package.json\')\nnew: semver(version) > \'1.0.0\' and "v${version}" == \'v1.4.0\'\nxml: <equals arg1="${version}" arg2="1.4.0"/>',
    options: { strict: true, properties: { version: '1.4.0' } },
    report: PASSED,
  },
  {
    name: 'a false property named like a check that holds',
    source: "deploy: exists('package.json')\nheld: not deploy",
    options: { strict: true, properties: { deploy: false } },
    report: PASSED,
  },
  {
    name: 'a property named start.log',
    source: "start.log == 'mine'",
    options: { strict: true, properties: { 'start.log': 'mine' } },
    report: PASSED,
  },
  {
    name: 'properties that are not set',
    source: 'not isset(a) and not isset(b)',
    options: { strict: true, properties: { a: undefined, b: null } },
    report: PASSED,
  },
  {
    name: 'absent options',
    source: "exists('package.json')",
    options: { strict: null, wait: undefined, start: '', abortIf: '' },
    report: PASSED,
  },
  {
    name: 'a dotenv file',
    source: "STAGE == 'prod' and PORT == 8080",
    options: { strict: true, propertiesFile: 'prod.env' },
    report: PASSED,
  },
  {
    name: 'abortIf',
    source: "exists('dist')",
    options: { wait: '1h', abortIf: "exists('package.json')" },
    report: { result: 'false', timedOut: false },
  },
  {
    name: 'a start command that fails',
    source: "exists('dist')",
    options: { wait: '1h', start: 'exit 3' },
    report: { result: 'error' },
  },
]

export const valid = [
  "changed('docs/**', '**/*.{md,mdx}') and not label('wip', 'do-not-merge/*')",
  "count(changedFiles('migrations/**', status='added')) <= 1",
  "count(filter(labels(), l => l in ['major', 'minor', 'patch'])) == 1 else 'Add a label.'",
  "approvals(from=['ann', 'bob']) >= 1 and behind() == 0 and issues(label=['bug', 'blocker'], milestone='1.4') == 0",
  "changed('src/**', base=lastGreen('deploy.yml')) or changed('src/**', base=previousRelease())",
  "semver(github.ref_name) > semver(latestRelease() || '0.0.0') and checks(ignore='codecov/*')",
  'version = versionOf(\'package.json\')\nnew: not published(npm="my-app@${version}") and not published(image="localhost:5000/app:${version}")',
  "db: mongodb('mongodb://localhost')\nqueue: kafka('localhost:9092', topic='orders')\nstack: compose() and container('db') and process(env.PID)",
]

export const commands = [
  { args: ['--strict', "versionOf('package.json') == '1.4.0'"], status: 0 },
  { args: ['--strict', DOUBTFUL], status: 2 },
  { args: [DOUBTFUL], status: 0 },
  { args: ['--wait', '1h', '--abort-if', "exists('package.json')", "exists('dist')"], status: 1 },
  {
    args: [
      '--strict',
      '--start',
      'echo up > serving; sleep 600',
      '--wait',
      '1h',
      "read('serving') == 'up'",
      '--',
      'cat',
      'serving',
    ],
    status: 0,
    stdout: 'up\n',
  },
  { args: ['--validate', '--strict', 'github.ref_name == "v${version}"'], status: 0 },
  { args: ['--help', 'ant'], status: 0 },
]

export const steps = [
  {
    name: 'values and checks as outputs',
    inputs: {
      strict: true,
      condition:
        "version = versionOf('package.json')\nwords = json('package.json').keywords\nnode: exists('package.json')\ndocs?: exists('site')",
    },
    status: 0,
    outputs: {
      result: 'true',
      version: '1.4.0',
      words: '["ci","gate"]',
      node: 'true',
      docs: 'false',
      passed: '["node"]',
      failed: '[]',
    },
  },
  {
    name: 'a doubt under strict',
    inputs: { strict: true, 'fail-on-false': false, condition: DOUBTFUL },
    status: 1,
    outputs: { result: 'error' },
  },
  {
    name: 'abort-if',
    inputs: { wait: '1h', 'abort-if': "exists('package.json')", condition: "exists('dist')" },
    status: 1,
    outputs: { result: 'false', 'timed-out': 'false' },
  },
]
