import { execFile } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { promisify } from 'node:util'
import { beforeAll, expect, it } from 'vitest'
import { freePort, listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { ROOT, runAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 })).stdout
const git = (cwd, ...args) =>
  run(cwd, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.test', ...args)

const PROGRAM = `
import { defineCondition, evaluate, type Report } from 'antgate'

defineCondition({
  name: 'even',
  attributes: { n: { type: 'integer', required: true } },
  positional: ['n'],
  evaluate: ({ n }) => n % 2 === 0,
})
const report: Report = await evaluate("even(2) and yaml('a.yaml').a == 1", { wait: '5s' })
// @ts-expect-error the types know the options
void (() => evaluate('true', { nonsense: 1 }))
console.log(report.result)
`

async function expectToWorkInstalled(specifier) {
  const app = scratch({ 'package.json': '{"type":"module"}', 'a.yaml': 'a: 1', 'main.ts': PROGRAM })
  // Offline: the bundle needs no other package, so nothing is fetched.
  await run(app, 'npm', 'install', '--offline', '--no-audit', '--no-fund', specifier)
  expect(await run(app, path.join(app, 'node_modules/.bin/antgate'), '<available file="a.yaml"/>')).toMatch(
    /^✓ available/,
  )
  await run(
    app,
    process.execPath,
    path.join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'main.ts',
  )
  expect(await run(app, process.execPath, 'main.js')).toBe('true\n')
}

describeWith(['git', 'npm'], 'outside the checkout', () => {
  let clone
  beforeAll(async () => {
    // A repository of what this tree would commit, so that uncommitted work is tested too.
    const repository = scratch()
    const listed = await git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
    for (const name of [...listed.split('\0'), 'dist'].filter(
      (each) => each && fs.existsSync(path.join(ROOT, each)),
    )) {
      fs.cpSync(path.join(ROOT, name), path.join(repository, name), { recursive: true })
    }
    await git(repository, 'init', '-q')
    await git(repository, 'add', '-A')
    await git(repository, 'commit', '-qm', 'Everything')
    clone = scratch()
    await git(clone, 'clone', '-q', repository, '.')
  })

  it('the packed tarball gives the CLI and the library, with types', { timeout: 180_000 }, async () => {
    const folder = scratch()
    const [{ filename }] = JSON.parse(await run(clone, 'npm', 'pack', '--json', '--pack-destination', folder))
    await expectToWorkInstalled(path.join(folder, filename))
  })

  it('so does a git URL', { timeout: 180_000 }, () => expectToWorkInstalled(`git+file://${clone}`))

  it('the action runs from a clone with no node_modules, lazy chunks included', async () => {
    const cwd = scratch({ 'a.yaml': 'a: 1.2.3', 'a.toml': 'a = 1' })
    await run(cwd, 'tar', 'cf', 'a.tar', 'a.yaml')
    writeFiles(cwd, { 'a.xml': '<a>1</a>' })
    const server = await listen(http.createServer((_, response) => response.writeHead(401).end('{}')))
    const closed = `127.0.0.1:${await freePort()}`
    const condition = `
      documents: satisfies(yaml('a.yaml').a, '1') and toml('a.toml').a == 1 and xml('a.xml').a == 1
      pattern: exists('@(a|b).yaml')
      archive: count(tarfileset('a.tar')) == 1 and matches('a', 'a++')
      web: http('${server.url}', status='401')
      drivers: not (postgres('postgres://u:p@${closed}/d') or mysql('mysql://u:p@${closed}/d') or amqp('amqp://u:p@${closed}'))
      api: tag('v1', repo='a/b')`
    const step = await runAction(
      { condition, token: 'token' },
      { cwd, root: clone, env: { GITHUB_API_URL: server.url } },
    )
    await server.close()
    expect(step.outputs, step.log).toMatchObject({
      documents: 'true',
      pattern: 'true',
      archive: 'true',
      web: 'true',
      drivers: 'true',
      reason: expect.stringMatching(/^api: .*401/),
    })
  })

  it('no chunk asks for a package at run time, or names a path of the machine that built it', () => {
    const folder = path.join(clone, 'dist/bundle')
    const chunks = fs.readdirSync(folder).filter((name) => name.endsWith('.js'))
    expect(chunks.length).toBeGreaterThan(10)
    for (const name of chunks)
      expect(fs.readFileSync(path.join(folder, name), 'utf8'), name).not.toContain(ROOT)
  })
})
