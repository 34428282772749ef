export const hasStrict = false

export const files = {
  VERSION: '1.4.0\n',
  'app/package.json': '{"version":"1.4.0"}',
  'release.gate': "version: read('VERSION') == version\n",
  'build.properties': 'version=1.4.0\ntag=v${version}\n',
  'build.xml': `<project>
    <target name="look"><available property="found" file="VERSION"/></target>
    <target name="check" depends="look"><fail unless="found"/></target>
  </project>`,
  'one.mjs': "export default { name: 'one', summary: 'The first.', evaluate: () => true }",
  'two.cjs': "module.exports = [{ name: 'two', evaluate: (_, { property }) => property('p') === 'v' }]",
  'third.mjs': `let calls = 0
    export default { name: 'third', evaluate(_, { notYet }) { if (++calls < 3) throw notYet('soon'); return true } }`,
}

const PASSED = { result: 'true', passed: true }
const { PATH } = process.env

export const calls = [
  {
    name: 'the report of a false checklist',
    source: "built: exists('VERSION')\ndocs: exists('site')\nextra?: exists('extra')",
    report: {
      result: 'false',
      passed: false,
      timedOut: false,
      attempts: 1,
      failed: ['docs'],
      checks: [
        {
          name: 'built',
          named: true,
          advisory: false,
          result: 'true',
          explanation: { name: 'exists', result: 'true' },
        },
        { name: 'docs', result: 'false', location: { line: 2 } },
        { name: 'extra', advisory: true, result: 'false' },
      ],
    },
  },
  {
    name: 'the report of a mistake',
    source: "exist('VERSION')",
    report: { result: 'error', passed: false, error: { location: { line: 1, column: 1 } } },
  },
  {
    name: 'the properties that XML sets',
    source: '<available property="found" file="VERSION"/>',
    report: { ...PASSED, properties: { found: 'true' } },
  },
  {
    name: 'properties of each type',
    source: "satisfies(version, '^1.2') and n > 1 and flag",
    options: { properties: { version: '1.4.0', n: 2, flag: true } },
    report: PASSED,
  },
  {
    name: 'properties as lines',
    source: "a == 'x=y' and b == 2",
    options: { properties: 'a=x=y\n# no\nb=2' },
    report: PASSED,
  },
  {
    name: 'a property named like a check',
    source: "version: version == '1.4.0'\nfile: read('VERSION') == version",
    options: { properties: { version: '1.4.0' } },
    report: PASSED,
  },
  {
    name: 'a URL as a property',
    source: "startsWith(base, 'http://127.0.0.1')",
    options: { properties: { base: new URL('http://127.0.0.1') } },
    report: PASSED,
  },
  {
    name: 'a list as a property',
    source: "names == 'a,b'",
    options: { properties: { names: ['a', 'b'] } },
    report: PASSED,
  },
  {
    name: 'file and propertiesFile',
    options: { file: 'release.gate', propertiesFile: 'build.properties' },
    report: PASSED,
  },
  { name: 'a target', options: { file: 'build.xml', target: 'check' }, report: PASSED },
  {
    name: 'plugins',
    source: 'one() and two()',
    options: { plugins: ['one.mjs', 'two.cjs'], properties: { p: 'v' } },
    report: PASSED,
  },
  {
    name: 'a wait for what is not there yet',
    source: 'third()',
    options: { plugins: ['third.mjs'], wait: 3600, interval: '1ms' },
    report: { ...PASSED, attempts: 3 },
  },
  {
    name: 'a final answer in a wait',
    define: { name: 'never', evaluate: () => ({ holds: false, reason: 'gone', final: true }) },
    source: 'never()',
    options: { wait: '1h' },
    report: { result: 'false', timedOut: false, attempts: 1 },
  },
  {
    name: 'a signal',
    source: "exists('site')",
    options: { wait: '1h', signal: AbortSignal.abort() },
    report: { result: 'error' },
  },
  {
    name: 'empty options',
    source: "exists('VERSION')",
    options: { file: '', target: '', wait: '', token: '', plugins: [] },
    report: PASSED,
  },
  { name: 'onLog switched off', source: "exists('VERSION')", options: { onLog: false }, report: PASSED },
  {
    name: 'an undefined variable in env',
    source: "env.A == 'x' and not isset(env.B)",
    options: { env: { A: 'x', B: undefined } },
    report: PASSED,
  },
  {
    name: 'a number and a boolean in env, beside what is asked',
    source: "env.STAGE == 'prod'",
    options: { env: { STAGE: 'prod', PORT: 8080, CI: true } },
    report: PASSED,
  },
  {
    name: 'a number in env, for a program',
    source: "command('sh', '-c', 'test $PORT = 8080')",
    options: { env: { PATH, PORT: 8080 } },
    report: PASSED,
  },
  {
    name: 'a number in env, for the github context',
    source: 'github.run_number == 3',
    options: { env: { GITHUB_RUN_NUMBER: 3 } },
    report: PASSED,
  },
]

export const valid = [
  "changed('docs/**') and not label('skip-docs')",
  "checks('CI / test', min=1) and workflow('ci.yml') and approvals() >= 2 and behind('main') == 0",
  "latestRelease() == '' or semver(github.ref_name) > semver(latestRelease())",
  "not tag('v1.4.0') and not release('v1.4.0') and issues(label='blocker') == 0",
  "socket('localhost', 5432) and postgres('postgres://localhost/app') and mysql('mysql://localhost/app')",
  "redis('redis://localhost') and amqp('amqp://localhost') and dns('localhost') and isreachable('localhost')",
]

export const commands = [
  { args: ['-D', 'tag=v1.10.0', "semver(tag) > '1.9.0' and not isset(skip)"], status: 0 },
  { args: ["exists('site')"], status: 1 },
  { args: ['--fail-on-false=false', "exists('site')"], status: 0 },
  { args: ["exist('site')"], status: 2 },
  { args: ['--quiet', '-'], stdin: "exists('VERSION')", status: 0, log: '' },
  { args: ['--validate', "exists('site')"], status: 0 },
  { args: ['--file', 'release.gate', '--properties-file', 'build.properties'], status: 0 },
  { args: ['--file', 'build.xml', '--target', 'check'], status: 0 },
  { args: ['--working-directory', 'app', '--condition', "exists('package.json')"], status: 0 },
  { args: ['--plugins', 'one.mjs', '--help', 'one'], status: 0 },
  { args: ['--version'], status: 0 },
  { args: ['-D', 'check=true', 'check'], status: 0 },
  {
    args: [
      '--wait',
      '1h',
      '--interval',
      '1ms',
      '--stable-for',
      '1ms',
      "exists('VERSION')",
      '--',
      'sh',
      '-c',
      'echo 42; exit 7',
    ],
    status: 7,
    stdout: '42\n',
  },
]

export const steps = [
  {
    name: 'checks as outputs',
    inputs: {
      condition: "built: exists('VERSION')\npassed: exists('site')",
      'fail-on-false': false,
      summary: false,
    },
    status: 0,
    outputs: {
      result: 'false',
      built: 'true',
      passed: 'false',
      failed: '["passed"]',
      'timed-out': 'false',
      attempts: '1',
    },
  },
  {
    name: 'a false expression',
    inputs: { condition: "exists('site')" },
    status: 1,
    outputs: { result: 'false', failed: '["condition"]' },
  },
  {
    name: 'XML that only sets properties',
    inputs: {
      condition: '<available property="found" file="VERSION"/><available property="docs" file="site"/>',
    },
    status: 0,
    outputs: { result: 'false', found: 'true', properties: '{"found":"true"}' },
  },
  {
    name: 'plugins',
    inputs: { condition: 'one() and two()', plugins: 'one.mjs, two.cjs', properties: 'p=v' },
    status: 0,
    outputs: { result: 'true' },
  },
]
