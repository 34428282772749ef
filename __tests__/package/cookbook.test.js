// Every recipe of docs/cookbook.md, as the page has it, through the built action and through `antgate try`.
import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { afterAll, describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { gitRepository } from '../support/github/git.js'
import {
  BASE,
  check,
  file,
  HEAD,
  labels,
  onPull,
  pull,
  REPOSITORY,
  run as workflowRun,
  TOKEN,
} from '../support/github/records.js'
import { ask, withGitHub } from '../support/github/stand-in.js'
import { listen } from '../support/listen.js'
import { audited } from '../support/npm-audit.js'
import { ROOT } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const page = fs.readFileSync(path.join(ROOT, 'docs/cookbook.md'), 'utf8')
const recipes = page
  .split(/^### /m)
  .slice(1)
  .map((section) => {
    const [, title, example, prose] = /^(.*?)\n+```yaml\n(.*?)```(.*?)(?:\n## |$)/s.exec(section)
    return {
      title,
      step: parse(example)[0],
      permissions: [...prose.matchAll(/`([\w-]+): read`/g)].map(([, name]) => name),
      outputsUsed: [...example.matchAll(/steps\.(\w+)\.outputs\.(\w+)/g)].map(([, id, name]) => [id, name]),
    }
  })

const SECRET = 'sesame-0123456789'
/** An npm registry, and three deployments. */
const server = await listen(
  http.createServer(({ url, headers }, response) => {
    if (url.startsWith('/down/')) return response.writeHead(503).end()
    // A response is an output, which two runs must agree on.
    response.sendDate = false
    if (url === '/new/admin')
      return response.writeHead(401, { 'cache-control': 'no-store' }).end('{"error": "login required"}')
    if (url.endsWith('/version') && headers.authorization !== `Bearer ${SECRET}`)
      return response.writeHead(401).end()
    const body = {
      '/npm/app': { name: 'app', versions: { '1.3.0': {} } },
      '/new/health': {},
      '/new/version': { commit: HEAD },
      '/old/admin': {},
      '/old/health': {},
      '/old/version': { commit: BASE },
      '/bare/health': {},
      '/bare/version': {},
    }[url]
    response.writeHead(body ? 200 : 404, { 'content-type': 'application/json' }).end(JSON.stringify(body))
  }),
)
afterAll(server.close)

/** Nothing of this machine's npm configuration. */
const NPM = {
  ...Object.fromEntries(Object.keys(process.env).flatMap((name) => (/^npm_/i.test(name) ? [[name]] : []))),
  HOME: scratch(),
  NPM_CONFIG_REGISTRY: `${server.url}/npm/`,
}

const manifest = (version, fields) => ({
  'package.json': JSON.stringify({ name: 'app', version, ...fields }),
})
const onRef = (ref) => ({ GITHUB_REF: `refs/${ref}`, GITHUB_REF_NAME: ref.replace(/^\w+\//, '') })
const inputs = (target, version) => ({ contexts: { 'inputs.target': target, 'inputs.version': version } })
const python = (code, chart) => ({
  files: {
    'pyproject.toml': '[project]\nversion = "1.4.0"\n',
    'app/__init__.py': `"""An app."""\n${code}\n`,
    'chart/Chart.yaml': chart,
  },
})
const monorepo = (version, heading) => ({
  files: { 'app/build.gradle.kts': `version = ${version}\n`, 'CHANGELOG.md': `## ${heading}\n\nFaster.\n` },
  env: onRef('tags/app-v2.14.0-RC1'),
})
const notes = (text) => ({ files: { ...manifest('1.4.0'), 'CHANGELOG.md': text } })
const at = (time) => {
  const folder = scratch({ 'clock.cjs': `Date.now = () => ${Date.parse(time)}` })
  return { env: { NODE_OPTIONS: `--require ${JSON.stringify(path.join(folder, 'clock.cjs'))}` } }
}
const withPull = (fields) => ({ ...onPull(), repo: { pulls: [pull({ files: [], ...fields })] } })
const report = (cases) => ({ files: { 'reports/unit.xml': `<testsuite name="unit">${cases}</testsuite>` } })
const covered = (hits, minimum) => ({
  files: {
    'coverage/lcov.info': `SF:a.js\n${[...hits].map((hit, line) => `DA:${line + 1},${hit}\n`).join('')}end_of_record\n`,
  },
  contexts: { 'vars.MIN_COVERAGE': minimum },
})
/** Each package has its own src/index.js, with a line and a branch for each digit. */
const packages = (...all) => ({
  files: Object.fromEntries(
    all.flatMap((hits, nth) => [
      [`packages/${nth}/src/index.js`, ''],
      [
        `packages/${nth}/coverage/lcov.info`,
        `SF:src/index.js\n${[...hits].map((hit, line) => `DA:${line},${hit}\nBRDA:${line},0,0,${hit}\n`).join('')}end_of_record\n`,
      ],
    ]),
  ),
})
const scanned = (results) => ({
  files: { 'results/js.sarif': JSON.stringify({ version: '2.1.0', runs: [{ results }] }) },
})
const built = (files) => ({ files: { 'dist/index.html': '<p>', ...files } })
const program = (version, doctor) => ({
  files: {
    ...manifest('1.4.0'),
    'cli.js': `console.log(process.argv[2] === 'doctor' ? '${doctor}' : '${version}')`,
  },
})
const needs = (results) => ({
  contexts: {
    'toJSON(needs)': JSON.stringify(
      Object.fromEntries(Object.entries(results).map(([job, result]) => [job, { result, outputs: {} }])),
    ),
  },
})
const site = (name, token = SECRET) => ({
  contexts: { 'vars.SITE_URL': `${server.url}/${name}`, 'secrets.SITE_TOKEN': token },
})
const pushed = (ref, env) => ({
  event: { repository: { default_branch: 'main' } },
  env: { GITHUB_EVENT_NAME: 'push', ...onRef(ref), ...env },
})
const from = (repo) => onPull({ head: { sha: HEAD, repo } })

/** A pull request with these commits, checked out whole with no permission, or shallow with the page's. */
const branch =
  (messages, { files, isWhole, isMerged, base = manifest('1.3.0') } = {}) =>
  () => {
    const origin = gitRepository()
    const first = origin.commit(base)
    origin.git('checkout', '-b', 'topic')
    writeFiles(origin.cwd, files ?? {})
    origin.git('add', '--all')
    for (const message of messages) origin.git('commit', '--allow-empty', '--message', message)
    const sha = origin.git('rev-parse', 'HEAD')
    if (isMerged) origin.git('branch', '--force', 'main')
    const { event, env } = onPull({ head: { sha }, base: { sha: first, ref: 'main' } }, sha)
    return {
      cwd: origin.clone(...(isWhole ? [] : ['--depth=1'])).cwd,
      repo: { origin, files: base, ...(isWhole && { permissions: [] }) },
      event,
      env: { ...env, GITHUB_BASE_REF: 'main' },
    }
  }
/** The same, where the event is the push of a tag. */
const tagged = (options) => () => {
  const scene = branch(['A change'], options)()
  return { ...scene, event: {}, env: { GITHUB_SHA: scene.env.GITHUB_SHA, ...onRef('tags/v1.4.0') } }
}
const tree = (files) => () => {
  const { cwd, commit } = gitRepository()
  commit({ 'a.js': '', '.gitignore': '*.log' })
  writeFiles(cwd, files)
  return { cwd }
}
const migrations = (change, ...names) => ({
  ...withPull({ files: [file(`db/migrations/${names[0]}`, change)] }),
  files: Object.fromEntries(names.map((name) => [`db/migrations/${name}`, ''])),
})
/** One commit, and a run of nightly.yml. */
const nightly = (state, fields, isOld) => () => {
  const { cwd, git, commit } = gitRepository()
  commit()
  if (isOld) {
    const dated = git('cat-file', 'commit', 'HEAD').replace(/> \d+ /g, '> 1000000000 ')
    writeFiles(cwd, { dated })
    git('update-ref', 'HEAD', git('hash-object', '-w', '-t', 'commit', 'dated'))
  }
  return { cwd, repo: { runs: [workflowRun(1, 'Nightly', state, { event: 'schedule', ...fields })] } }
}
/** A pull request that adds files of so many lines. */
const sized =
  (counts, ...names) =>
  () => {
    const files = Object.fromEntries(
      Object.entries(counts).map(([name, count]) => [name, 'x\n'.repeat(count)]),
    )
    const scene = branch(['A change'], { files })()
    const { base, head } = scene.event.pull_request
    const { origin } = scene.repo
    return {
      ...scene,
      repo: {
        origin,
        pulls: [pull({ head, files: origin.files(base.sha, head.sha), labels: labels(...names) })],
      },
    }
  }
const SIGNED = '\n\nSigned-off-by: Test <test@example.test>'

const passes = (name, scene, outputs = {}) => ({ name, scene, outputs, result: 'true' })
const fails = (name, scene, said, outputs = {}) => ({ name, scene, said, outputs, result: 'false' })
const errs = (name, scene, said) => ({ name, scene, said, outputs: {}, result: 'error' })

const SCENARIOS = {
  'A secret is set': [
    passes('a secret', { contexts: { 'secrets.NPM_TOKEN': SECRET } }),
    fails('no secret', {}, 'Add the secret NPM_TOKEN.'),
  ],
  'The inputs are valid': [
    passes('good inputs', inputs('staging', '1.4.0')),
    fails('a misspelt target', inputs('prod', '1.4.0'), 'prod'),
    fails('no inputs', {}, 'Give a version', { target: 'false', version: 'false' }),
  ],
  'The tag equals the version': [
    passes('its tag', { files: manifest('1.4.0'), env: onRef('tags/v1.4.0') }, { version: '1.4.0' }),
    fails('another tag', { files: manifest('1.4.0'), env: onRef('tags/v1.4.1') }, 'Tag this commit v1.4.0.'),
    fails('a branch', { files: manifest('1.4.0'), env: onRef('heads/v1.4.0') }, 'refs/heads/'),
    errs('no version', { files: manifest(), env: onRef('tags/v') }, 'package.json'),
  ],
  'Versions agree across files': [
    passes('one version', python('__version__ = "1.4.0"', 'appVersion: 1.4.0')),
    fails('an old one', python('__version__ = "1.3.0"', 'appVersion: 1.4.0'), '1.3.0'),
    fails('none', python('', 'name: app'), 'appVersion', { code: 'false', chart: 'false' }),
  ],
  "A package's tag, in a monorepo": [
    passes('its tag', monorepo('"2.14.0-RC1"', 'app@2.14.0-RC1')),
    fails('another tag', monorepo('"2.14.0"', 'app@2.14.0'), 'Tag this commit app-v2.14.0.'),
    fails("another package's notes", monorepo('"2.14.0-RC1"', 'helper@2.14.0-RC1'), 'no heading'),
    errs('a computed version', monorepo('"2.14.0-" + stage', 'app@2.14.0-RC1'), 'line 1 computes'),
  ],
  'The version is not yet published': [
    passes('a new version', { files: manifest('1.4.0') }),
    fails('a published one', { files: manifest('1.3.0') }, 'app@1.3.0 is in the registry'),
    errs('no name', { files: manifest('1.4.0', { name: undefined }) }, 'name'),
    errs(
      'a registry that is down',
      { files: manifest('1.4.0'), env: { NPM_CONFIG_REGISTRY: `${server.url}/down/` } },
      '503',
    ),
  ],
  'The changelog has notes': [
    passes('notes', notes('## 1.4.0\n\nFaster.\n')),
    fails('a bare heading', notes('## 1.4.0\n\n## 1.3.0\n\nFaster.\n'), '1.4.0'),
    errs('an unreleased version', notes('## 1.4.0 - Unreleased\n\nFaster.\n'), 'nreleased'),
  ],
  'The tag is on main': [
    passes('a shallow checkout', tagged({ isMerged: true })),
    passes('a whole checkout', tagged({ isMerged: true, isWhole: true })),
    fails('a commit off main', tagged(), 'Tag a commit that is on main.'),
  ],
  'CI is green': [
    passes('green checks', {
      repo: { checkRuns: [check('test', 'success'), check('codecov/patch', 'failure')] },
    }),
    fails('a red check', { repo: { checkRuns: [check('test', 'failure')] } }, 'test'),
    fails('no checks', {}, 'found 0 checks'),
  ],
  'No freeze is on': [
    passes('9:00 in Berlin', at('2027-01-05T08:00Z')),
    fails('17:00 in Berlin', at('2027-01-05T16:00Z'), '17', { failed: '["hours"]' }),
    fails('a Friday', at('2027-01-08T10:00Z'), 'Friday', { failed: '["day"]' }),
    fails('the last day of the freeze', at('2027-01-04T10:00Z'), 'Deploys resume', {
      failed: '["holidays"]',
    }),
  ],
  'The title follows the rules': [
    passes('a good title', withPull({ title: 'fix(cli)!: stop early', body: 'Fixes #3' })),
    passes('a re-run after an edit', {
      ...withPull({ title: 'fix: stop', body: 'Fixes #3' }),
      ...onPull({ title: 'Stop' }),
    }),
    fails('a bad title', withPull({ title: 'Stop early', body: null }), 'Write the title', {
      failed: '["form"]',
    }),
    fails('a long title', withPull({ title: `fix: ${'x'.repeat(68)}` }), 'Keep the title', {
      failed: '["short"]',
    }),
    fails('no pull request', {}, 'Write the title'),
  ],
  'The commits follow the rules': [
    passes('a shallow checkout', branch([`feat: a${SIGNED}`, `fix(cli): b${SIGNED}`])),
    passes('a whole checkout', branch([`feat: a${SIGNED}`], { isWhole: true })),
    fails('bad commits', branch([`oops${SIGNED}`, 'fix: b']), 'oops', { form: 'false', signed: 'false' }),
    passes('no commits', branch([])),
    passes(
      'two sign-offs',
      branch([`fix: a\n\nSigned-off-by: Ann <ann@example.test>\nSigned-off-by: T <Test@Example.test>`]),
    ),
    fails(
      "another's sign-off",
      branch(['fix: a\n\nSigned-off-by: Ann <ann@example.test>\nCc: <test@example.test>']),
      'as the author',
    ),
  ],
  'The change is small enough': [
    passes('a large lockfile', sized({ 'a.js': 500, 'package-lock.json': 9000 })),
    passes('the label', sized({ 'a.js': 501 }, 'large')),
    fails('a line too many', sized({ 'a.js': 300, 'b.js': 201 }), 'Split this'),
  ],
  'The labels are right': [
    passes('one bump', withPull({ labels: labels('minor', 'docs') })),
    fails('a hold', withPull({ labels: labels('minor', 'do-not-merge/hold') }), 'do-not-merge/hold'),
    fails('two bumps', withPull({ labels: labels('minor', 'patch') }), 'Add one of'),
    fails('no pull request', {}, 'Add one of'),
  ],
  'The version is bumped': [
    passes('a shallow checkout', branch(['Bump'], { files: manifest('1.10.0') })),
    passes('a whole checkout', branch(['Bump'], { files: manifest('1.10.0'), isWhole: true })),
    fails('the same version', branch(['A change']), 'Raise the version above 1.3.0.'),
    errs('no pull request', { files: manifest('1.4.0'), env: { GITHUB_BASE_REF: '' } }, 'ref'),
  ],
  'The changelog is updated': [
    passes('a new line', withPull({ files: [file('CHANGELOG.md')] })),
    passes('the label', withPull({ files: [file('a.js')], labels: labels('skip-changelog') })),
    fails('its deletion', withPull({ files: [file('CHANGELOG.md', 'removed')] }), 'Add a line'),
    fails('neither', withPull({ files: [file('a.js')] }), 'Add a line'),
  ],
  'Migrations are only added, each with its own number': [
    passes('a new one', migrations('added', '2_b.sql', '1_a.sql')),
    fails('an edit', migrations('modified', '1_a.sql'), 'Add a new migration'),
    fails('a number twice', migrations('added', '1_b.sql', '1_a.sql'), "'1' is shared by"),
    errs('no such folder', withPull(), 'no items'),
  ],
  'The tree is clean': [
    passes('an ignored file', tree({ 'build.log': '' })),
    fails('a new file', tree({ 'b.js': '' }), 'b.js'),
    errs('no checkout', {}, 'git'),
  ],
  'The tests ran and passed': [
    passes('a passed test', report('<testcase name="adds"/>')),
    fails('a failed test', report('<testcase name="adds"><failure/></testcase>'), 'adds'),
    fails('no tests', report(''), 'no test'),
    errs('no report', {}, 'reports/'),
  ],
  'Coverage is high enough': [
    passes('the default', covered('11110')),
    fails('less', covered('1110'), '75'),
    fails('a higher minimum', covered('11110', '90'), '90'),
    errs('an empty report', covered(''), 'lcov.info'),
  ],
  'Coverage across packages or shards': [
    passes('enough in all', packages('11100', '11111')),
    fails('too little in all', packages('11000', '11111'), '7 of 10', { lines: 'false', branches: 'true' }),
    errs('no reports', {}, 'packages/'),
  ],
  'A scan found nothing serious': [
    passes('a clean scan', scanned([])),
    passes('a warning', scanned([{ ruleId: 'style' }])),
    fails('a high severity', scanned([{ ruleId: 'xss', properties: { 'security-severity': '7.8' } }]), 'xss'),
    errs('a scan that did not start', scanned(null), 'not complete'),
  ],
  'No dependency has a serious advisory': [
    passes('a low one', audited('low')),
    fails('a critical one', audited('critical'), 'Run npm audit'),
    fails('npm set to be offline', audited('high', { '.npmrc': 'offline=true' }), 'Run npm audit'),
    errs('a registry that refuses', audited('refuses'), 'status 1'),
  ],
  'The scripts are small enough to download': [
    passes('a script that compresses well', built({ 'dist/app.js': 'x'.repeat(200_000) })),
    fails('one that does not', built({ 'dist/app.js': randomBytes(60_000) }), '50K'),
    errs('no scripts', built(), 'dist/**/*.js'),
  ],
  'The build is there, and small enough': [
    passes('a small build', built({ 'dist/app.js': 'x'.repeat(150 * 1024) })),
    fails('a large script', built({ 'dist/js/app.js': 'x'.repeat(150 * 1024 + 1) }), 'app.js'),
    errs('no scripts', built(), 'dist/**/*.js'),
  ],
  'A log has one line, and lacks another': [
    passes('a good log', { files: { 'build.log': 'No ERROR\nBUILD SUCCESSFUL in 2s\n' } }),
    fails('a warning', { files: { 'build.log': 'Start\nWARNING: old\nBUILD SUCCESSFUL\n' } }, 'WARNING'),
    fails('an empty log', { files: { 'build.log': '' } }, 'BUILD SUCCESSFUL'),
    errs('no log', {}, 'build.log'),
  ],
  'A program gives the right output': [
    passes('the right output', program('1.4.0', '{"problems":0}')),
    fails('the wrong output', program('1.3.0', '{"problems":2}'), '1.3.0', {
      version: 'false',
      healthy: 'false',
    }),
    errs('no such field', program('1.4.0', '{}'), 'problems'),
    errs('no script', { files: manifest('1.4.0') }, 'cli.js'),
  ],
  'All needed jobs passed': [
    passes('an allowed skip', needs({ test: 'success', preview: 'skipped' })),
    fails('another skip', needs({ test: 'skipped', preview: 'success' }), 'test'),
    errs('no jobs', needs({}), 'job'),
  ],
  'The deployed version is live': [
    passes('this commit', site('new')),
    fails('the last commit', site('old'), BASE.slice(0, 7)),
    fails('no commit', site('bare'), 'commit'),
    errs('no address', {}, '/health'),
  ],
  'A site answers as it should': [
    passes('a closed page', site('new')),
    fails('an open one', site('old'), 'answered 200', { closed: 'false', uncached: 'false' }),
    errs('no address', {}, '/admin'),
  ],
  'Which paths changed': [
    passes('both', withPull({ files: [file('src/a.js'), file('README.md')] })),
    fails('only docs', withPull({ files: [file('src/notes.md')] }), 'src/**', {
      code: 'false',
      docs: 'true',
    }),
    fails(
      'a push of code',
      {
        event: { ref: 'refs/heads/main', before: BASE, after: HEAD },
        env: pushed('heads/main').env,
        repo: { comparisons: { [`${BASE}...${HEAD}`]: { files: [file('package.json')] } } },
      },
      'docs/**',
      { code: 'true', docs: 'false' },
    ),
  ],
  'A nightly build has something new': [
    passes('a new commit', nightly('success', { head_sha: BASE })),
    passes('no success yet', nightly('failure')),
    fails('a built commit', nightly('success'), 'nightly.yml', { new: 'false', recent: 'true' }),
    fails('an old commit', nightly('failure', {}, true), 'recent', { new: 'true', recent: 'false' }),
  ],
  'A pre-release or not': [
    passes('a release', { env: onRef('tags/v1.4.0') }, { channel: 'latest', stable: 'true' }),
    fails('a candidate', { env: onRef('tags/v1.4.0-rc.1') }, 'rc.1', { channel: 'next', stable: 'false' }),
    fails('the pre-release 0', { env: onRef('tags/v1.4.0-0') }, '0', { channel: 'next' }),
    errs('a branch', { env: onRef('heads/main') }, 'main'),
  ],
  'A push to the default branch, and not in a fork': [
    passes('main', pushed('heads/main')),
    fails('a tag of that name', pushed('tags/main'), 'refs/tags/main'),
    fails('a fork', pushed('heads/main', { GITHUB_REPOSITORY: 'fork/app' }), 'fork/app'),
  ],
  'A pull request that is not from a fork': [
    passes('a branch', from({ full_name: REPOSITORY })),
    fails('a fork', from({ full_name: 'fork/app' }), 'fork/app', { ours: 'false' }),
    fails('a deleted fork', from(null), 'full_name', { ours: 'false' }),
  ],
}

/** Runs the step with only the permissions that the page names. One that must let the job go on does so under `strict`. */
function runRecipe({ step, permissions }, scene, goesOn) {
  const { files, cwd = scratch(files), contexts = {}, repo, env, event } = scene
  const ownEnv = Object.entries(step.env ?? {}).map(([name, value]) => [
    name,
    value.replace(/\$\{\{ (.*?) \}\}/g, (_, asked) => contexts[asked] ?? ''),
  ])
  return ask(
    { permissions, ...repo },
    { ...step.with, ...(goesOn ? { strict: true } : { wait: '0' }) },
    { cwd, event, env: { ...NPM, ...env, ...Object.fromEntries(ownEnv) } },
  )
}

/** A clone in which the last commit makes these changes, as GitHub would list them. */
function cloneWith(changes, files, branch) {
  const { cwd, git, commit } = gitRepository()
  commit({ ...files, ...Object.fromEntries(changes.map(({ filename }) => [filename, 'old'])) })
  for (const { filename, status } of changes) if (status === 'added') git('rm', filename)
  commit()
  git('checkout', '-B', branch)
  for (const { filename, status } of changes) {
    if (status === 'removed') git('rm', filename)
    else writeFiles(cwd, { [filename]: 'new' })
  }
  commit()
  return cwd
}

/** The flags by which a user would describe the scene. */
function flagsFor({ event = {}, env = {}, repo = {}, contexts = {} }) {
  const pull = event.pull_request && { ...event.pull_request, ...repo.pulls?.[0] }
  const [, kind, name] = /^refs\/(heads|tags)\/(.*)/.exec(env.GITHUB_REF) ?? []
  const given = {
    ...contexts,
    ...(kind === 'heads' && { 'github.ref': env.GITHUB_REF, 'github.ref_name': name }),
    ...(pull?.head.repo !== undefined && {
      'github.event.pull_request.head.repo': JSON.stringify(pull.head.repo),
    }),
  }
  return [
    pull ? '--pull-request' : kind === 'tags' ? `--tag=${name}` : '--push',
    pull?.title && `--title=${pull.title}`,
    pull?.body && `--body=${pull.body}`,
    ...(repo.pulls?.[0].labels ?? []).map((label) => `--label=${label.name}`),
    ...Object.entries(given).map(
      ([asked, value]) =>
        value !== undefined && `--context=${asked.replace('toJSON(needs)', 'needs')}=${value}`,
    ),
  ].filter(Boolean)
}

/** The same scene, before the push. Only a recipe about CI gets a token. */
function tryRecipe({ step, permissions }, made, goesOn) {
  const { files, repo = {}, env } = made
  const [pulled, pushed] = [repo.pulls?.[0].files, Object.values(repo.comparisons ?? {})[0]?.files]
  const changes = pulled ?? pushed
  const cwd =
    repo.origin?.cwd ??
    made.cwd ??
    (changes ? cloneWith(changes, files, pulled ? 'topic' : 'main') : scratch(files))
  const folder = scratch({ 'recipe.yml': JSON.stringify({ jobs: { job: { steps: [step] } } }) })
  const isAboutCi = permissions.includes('actions')
  const args = [
    'try',
    path.join(folder, 'recipe.yml'),
    '--json',
    ...flagsFor(made),
    ...(goesOn ? ['--strict'] : []),
  ]
  if (isAboutCi || 'SITE' in { ...step.env }) args.push(`--context=github.sha=${HEAD}`)
  return withGitHub(repo, async ({ startCli, requests }) => {
    const outer = { ...NPM, GITHUB_REPOSITORY: REPOSITORY, ...env, GITHUB_TOKEN: isAboutCi ? TOKEN : '' }
    const run = await startCli(args, { cwd, env: outer }).done
    if (!isAboutCi) expect(requests).toEqual([])
    return { ...run, ...JSON.parse(run.stdout).gates[0] }
  })
}

it('has a passing and a failing scenario for each recipe, and for nothing else', () => {
  expect(page.match(/^```\w/gm)).toHaveLength(recipes.length)
  expect(Object.keys(SCENARIOS)).toEqual(recipes.map(({ title }) => title))
  for (const [title, scenarios] of Object.entries(SCENARIOS))
    expect(
      scenarios.map(({ result }) => result),
      title,
    ).toEqual(expect.arrayContaining(['true', 'false']))
})

describe.concurrent.each(recipes)('$title', (recipe) => {
  it.each(SCENARIOS[recipe.title] ?? [])('is $result for $name', async ({ scene, result, said, outputs }) => {
    const goesOn = result === 'true' || (result === 'false' && recipe.step.with['fail-on-false'] === false)
    const made = scene.call?.() ?? scene
    const run = await runRecipe(recipe, made, goesOn)
    expect(run, run.log).toMatchObject({ result, status: goesOn ? 0 : 1, outputs })
    expect(run.everything.replaceAll(`::add-mask::${SECRET}`, '')).not.toContain(SECRET)
    if (said) expect([run.reason, ...run.errors.map(({ message }) => message)].join('\n')).toContain(said)

    const tried = await tryRecipe(recipe, made, goesOn)
    const telling = ({ outputs }) => ({ ...outputs, reason: '', report: '', 'elapsed-ms': '' })
    expect(telling(tried), tried.log).toEqual(telling(run))
    expect(tried.status).toBe(result === 'error' ? 2 : run.status)
    expect(tried.log).not.toContain(SECRET)
    if (!goesOn) return
    expect(run.warnings).toEqual([])
    for (const [id, name] of recipe.outputsUsed) {
      expect(id).toBe(recipe.step.id)
      expect(run.outputs).toHaveProperty(name)
    }
  })
})
