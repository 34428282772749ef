import { execFile } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { ROOT, runAction, runCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const DEPLOY = ['--', process.execPath, '-p', '"DEPLOYED"']

/** A folder with `plugin.mjs`, whose condition `plug()` runs `body`. */
const withPlugin = (body, atLoad = '') =>
  scratch({
    'plugin.mjs': `import fs from 'node:fs'\n${atLoad}\nexport default { name: 'plug', async evaluate() { ${body} } }`,
  })

const inAction = (cwd, condition = 'plug()') => runAction({ plugins: 'plugin.mjs', condition }, { cwd })
const inCli = (cwd, ...flags) => runCli(['--plugins', 'plugin.mjs', ...flags, 'plug()', ...DEPLOY], { cwd })

describe.concurrent('a process that is ended from within', () => {
  it.each([
    ['exits while it loads', 'return true', 'process.exit(0)', /a plugin called process.exit\(0\)/],
    ['exits while it runs', 'process.exit(0)', '', /a plugin called process.exit\(0\)/],
    ['exits, and catches that', 'try { process.exit() } catch { return true }', '', /process.exit\(\)/],
    ['exits from a timer', 'await new Promise(() => setTimeout(process.exit))', '', /process.exit/],
    ['exits by an import', 'exit(0)', "import { exit } from 'node:process'", /process.exit\(0\)/],
    [
      'leaves a rejection',
      "Promise.reject(new Error('stray')); return true",
      '',
      /unexpected failure: stray/,
    ],
    [
      'leaves the event loop empty',
      'return true',
      "process.removeAllListeners('beforeExit'); await new Promise(() => {})",
      /ended before there was a verdict/,
    ],
    [
      'breaks the report',
      "JSON.stringify = () => { JSON.stringify = stringify; throw new Error('no JSON') }; return true",
      'const { stringify } = JSON',
      /no JSON/,
    ],
  ])('fails where a plugin %s', async (_, body, atLoad, reason) => {
    const cwd = withPlugin(body, atLoad)
    const step = await inAction(cwd)
    expect(step).toMatchObject({ status: 1, result: 'error', reason: expect.stringMatching(reason) })
    expect(step.errors).toHaveLength(1)
    const run = await inCli(cwd, '--json')
    expect(run.status).toBe(2)
    expect(JSON.parse(run.stdout)).toMatchObject({ result: 'error', reason: expect.stringMatching(reason) })
  })

  it.each([
    ['process.exitCode = 0'],
    ["process.on('exit', () => { process.exitCode = 0 })"],
    ["process.on('exit', () => process.exit(0))"],
  ])('keeps a false against %s', async (atLoad) => {
    const cwd = withPlugin('return false', atLoad)
    expect(await inAction(cwd)).toMatchObject({ status: 1, result: 'false' })
    expect(await inCli(cwd)).toMatchObject({ status: 1, stdout: '' })
  })

  it('has set result even where it is killed', async () => {
    const step = await inAction(withPlugin("process.kill(process.pid, 'SIGKILL')"))
    expect(step).toMatchObject({ result: 'error' })
    expect(step.status).not.toBe(0)
  })

  it('fails where the outputs cannot be set', async () => {
    const step = await runAction('true', { env: { GITHUB_OUTPUT: path.join(scratch(), 'absent') } })
    expect(step.status).toBe(1)
    expect(step.errors).toMatchObject([{ message: expect.stringContaining('outputs could not be set') }])
  })
})

describe.concurrent.skipIf(process.platform === 'win32')('a signal during synchronous work', () => {
  const send = (name) => `process.kill(process.pid, '${name}')`

  it.each([
    ['SIGTERM', 143, ''],
    ['SIGINT', 130, ''],
    ['SIGHUP', 129, ''],
    ['SIGTERM', 143, "await fs.promises.stat('.');"],
  ])('%s gives %i, and no command runs (%s)', async (name, status, before) => {
    const cwd = withPlugin(`${before} ${send(name)}; return true`)
    const reason = `cancelled by ${name}`
    expect(await inCli(cwd)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(reason) })
    expect(await inAction(cwd)).toMatchObject({ status: 1, result: 'error', reason })
  })

  it('counts while the pass is being reported', async () => {
    const atLoad = `const { writeSync } = fs
      fs.writeSync = (...args) => { fs.writeSync = writeSync; ${send('SIGTERM')}; return writeSync(...args) }`
    const cwd = withPlugin('return true', atLoad)
    expect(await inCli(cwd)).toMatchObject({ status: 143, stdout: '' })
    expect(await inAction(cwd)).toMatchObject({ status: 1, result: 'error', reason: 'cancelled by SIGTERM' })
  })
})

describeWith(['sh'], 'in a folder that has been removed', () => {
  function runThere(args, env = {}) {
    const cwd = scratch()
    const script = 'rmdir "$0" && exec "$@"'
    return new Promise((resolve) => {
      const options = { cwd, env: { PATH: process.env.PATH, ...env } }
      execFile('sh', ['-c', script, cwd, process.execPath, ...args], options, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, log: stdout + stderr }),
      )
    })
  }
  const MESSAGE = 'the current folder has been removed'
  const cli = path.join(ROOT, 'dist/cli.js')

  it('the CLI says so, unless it is given another', async () => {
    expect(await runThere([cli, 'false'])).toEqual({ status: 2, log: `error: ${MESSAGE}\n` })
    expect((await runThere([cli, '--working-directory', ROOT, "exists('action.yml')"])).status).toBe(0)
  })

  it('the action says so', async () => {
    const GITHUB_OUTPUT = path.join(scratch({ output: '' }), 'output')
    const step = await runThere([path.join(ROOT, 'dist/index.js')], {
      INPUT_CONDITION: 'true',
      GITHUB_OUTPUT,
    })
    expect(step).toEqual({ status: 1, log: `::error::${MESSAGE}\n` })
    expect(fs.readFileSync(GITHUB_OUTPUT, 'utf8')).toMatch(/\nerror\n.*\n$/)
  })

  it('the library says so', async () => {
    const script = path.join(
      scratch({
        'use.cjs': `require(${JSON.stringify(`${ROOT}/dist/bundle/index.js`)}).evaluate('true').then((r) => console.log(r.reason))`,
      }),
      'use.cjs',
    )
    expect(await runThere([script])).toEqual({ status: 0, log: `${MESSAGE}\n` })
  })
})
