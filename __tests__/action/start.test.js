import fs from 'node:fs'
import path from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { evaluate } from '../../dist/library.mjs'
import { freePort } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { ROOT, runAction, runCli, startCli, startNode } from '../support/run.js'
import { scratch } from '../support/scratch.js'
import { isListening, until } from '../support/servers/process.js'
import { SERVER } from '../support/servers/started.js'

const wait = '10m'
const node = `'${process.execPath}'`
const started = []

afterAll(() => {
  for (const pid of started) process.kill(-pid, 'SIGKILL')
})

async function site() {
  const [port, cwd] = [await freePort(), scratch({ 'server.cjs': SERVER })]
  const url = `http://127.0.0.1:${port}`
  return { port, cwd, url, start: `${node} server.cjs ${port}`, condition: `http('${url}')` }
}

/** Runs the action with a command that it leaves running. */
async function runLeaving(inputs, options) {
  const step = await runAction(inputs, { ...options, env: { RUNNER_TEMP: scratch(), ...options?.env } })
  started.push(Number(step.outputs['start-pid']))
  return step
}
const runEnding = (inputs, env) => runAction(inputs, { env: { RUNNER_TEMP: scratch(), ...env } })

describeWith(['bash', 'setsid'], 'start', () => {
  it.concurrent('in the action, leaves the server and its log running, without the inputs', async () => {
    const { cwd, url, start, condition } = await site()
    const env = { ACTIONS_RUNTIME_TOKEN: 'runtime', RUNNER_TRACKING_ID: 'job', MODE: 'e2e' }
    const step = await runLeaving({ start, condition, wait, token: 'ghs_secret' }, { cwd, env })
    expect(step, step.log).toMatchObject({ status: 0, result: 'true', warnings: [] })
    const seen = await (await fetch(`${url}/later`)).json()
    expect(seen).toMatchObject({ RUNNER_TRACKING_ID: 'job', MODE: 'e2e' })
    expect(
      Object.keys(seen).filter((name) => /^INPUT_|^ACTIONS_RUNTIME_TOKEN|^GITHUB_OUTPUT/.test(name)),
    ).toEqual([])
    expect(fs.readFileSync(step.outputs['start-log'], 'utf8')).toContain('asked for /later')
    expect((await evaluate(`process(${step.outputs['start-pid']})`)).result).toBe('true')
  })

  it.concurrent.each([
    ['echo "::error::no config" >&2; exit 3', "exists('never')", 'ended with status 3', '::error::no config'],
    ['no-such-program', "json(url('http://127.0.0.1:PORT')).up", 'ended with status 127', 'not found'],
    ['echo first\nfalse\nsleep 600', "exists('never')", 'ended with status 1', 'first'],
    ['kill -KILL $$', "a?: exists('never')", 'was ended by SIGKILL', 'printed nothing'],
    ['exit 4', 'true', 'ended with status 4', 'printed nothing'],
    ['sleep 0.3; exit 4', 'true', 'ended with status 4', 'printed nothing'],
  ])('is an error at once where %j fails, waiting for %s', async (start, source, ending, line) => {
    const condition = source.replace('PORT', await freePort())
    const step = await runEnding({ start, condition, wait, 'stable-for': '30ms', 'fail-on-false': false })
    expect(step, step.log).toMatchObject({ status: 1, result: 'error', outputs: { 'timed-out': 'false' } })
    expect(step.errors).toMatchObject([{ message: expect.stringMatching(`^the start command ${ending}`) }])
    expect(step.log).toMatch(new RegExp(`^ {2}\\| .*${line}`, 'm'))
    expect(step.summary).toContain(line)
  })

  it.concurrent("may end with 0, and its outputs give way to the source's", async () => {
    const start = '(sleep 0.2; touch done) &'
    const step = await runEnding({ start, condition: "start-pid: exists('done')", wait })
    expect(step).toMatchObject({
      status: 0,
      outputs: { 'start-pid': 'true', 'start-log': expect.any(String) },
    })
  })

  it.concurrent('shows its last lines, less secrets, when something else fails', async () => {
    const inputs = {
      start: 'seq 100000; echo "using $DB_PASSWORD"; touch said; exec sleep 600',
      condition: "exists('never')",
      'abort-if': "exists('said')",
      wait,
    }
    const step = await runLeaving(inputs, { env: { DB_PASSWORD: 'x9x9x9x9' } })
    expect(step).toMatchObject({
      status: 1,
      result: 'false',
      reason: expect.stringMatching(/^abort-if holds/),
    })
    expect(step.log).toMatch(/start command, which is still running\n[^]*\| 100000\n {2}\| using \*\*\*\n/)
    expect(step.everything).not.toContain('x9x9x9x9')
  })

  it.concurrent('shows the last lines of a failure even with --quiet', async () => {
    const run = await runCli(['--quiet', '--start', 'echo why; exit 3', '--wait', wait, "exists('never')"])
    expect(run).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: [^]*\| why\n$/),
    })
  })

  it.concurrent('is not run for a source with a mistake, or by --validate', async () => {
    const cwd = scratch()
    expect((await runCli(['--start', 'touch ran', 'tru()'], { cwd })).status).toBe(2)
    expect((await runCli(['--start', 'touch ran', '--abort-if', 'tru()', 'true'], { cwd })).status).toBe(2)
    expect((await runCli(['--start', 'touch ran', '--validate', 'true'], { cwd })).status).toBe(0)
    expect(fs.readdirSync(cwd)).toEqual([])
  })

  it.concurrent.each([
    ['a child', (start) => `${start}; true`],
    ['a child that its parent has left', (start) => `${start} &`],
    ['a child in a session of its own', (start) => `setsid ${start} & wait`],
  ])('in the CLI, serves the command after --, and then %s is asked to stop', async (_, wrap) => {
    const { port, cwd, url, start, condition } = await site()
    const test = [process.execPath, '-e', `fetch('${url}/test').then(() => process.exit(7))`]
    const env = { RUNNER_TEMP: scratch() }
    const run = await runCli(['--start', wrap(start), '--wait', wait, condition, '--', ...test], { cwd, env })
    expect(run).toMatchObject({ status: 7, stderr: expect.stringContaining('| asked for /test') })
    expect(await isListening(port)).toBe(false)
    expect(fs.readdirSync(cwd)).toContain('asked-to-stop')
    expect(fs.readdirSync(env.RUNNER_TEMP)).toEqual([])
  })

  it.concurrent('in the CLI, kills what does not stop', async () => {
    const cwd = scratch()
    const start = "trap '' TERM; echo $$ > pid; sleep 600"
    expect((await runCli(['--start', start, '--wait', wait, "process(read('pid'))"], { cwd })).status).toBe(0)
    expect((await evaluate("not process(read('pid'))", { workingDirectory: cwd, wait })).result).toBe('true')
  })

  it.concurrent.each([['SIGINT'], ['SIGKILL']])('in the CLI, does not outlive a %s', async (signal) => {
    const { port, cwd, start } = await site()
    const env = { RUNNER_TEMP: scratch() }
    const cli = startCli(['--start', start, '--wait', wait, "exists('never')"], { cwd, env })
    await cli.logged(/waiting/)
    await until(() => isListening(port))
    cli.child.kill(signal)
    expect(await cli.done).toMatchObject(signal === 'SIGINT' ? { status: 130 } : { signal })
    await until(async () => !(await isListening(port)))
  })

  it.concurrent('in the library, runs after a pass until it is stopped', async () => {
    const { port, cwd, start, condition } = await site()
    const report = await evaluate(condition, { start, wait, workingDirectory: cwd })
    expect(await isListening(port)).toBe(true)
    await report.start.stop()
    expect([await isListening(port), fs.existsSync(report.start.log)]).toEqual([false, false])

    const failed = await evaluate("exists('never')", {
      start,
      wait,
      abortIf: condition,
      workingDirectory: cwd,
    })
    expect([failed.result, failed.start, await isListening(port)]).toEqual(['false', undefined, false])
  })

  it.concurrent('in the library, neither keeps the program running nor outlives it', async () => {
    const { port, cwd, start, condition } = await site()
    const script = `import { evaluate } from ${JSON.stringify(path.join(ROOT, 'dist/library.mjs'))}
      console.log((await evaluate(...${JSON.stringify([condition, { start, wait }])})).result)`
    const env = { RUNNER_TEMP: scratch() }
    const run = await startNode(['--input-type=module', '-e', script], { cwd, env }).done
    expect(run).toMatchObject({ status: 0, log: 'true\n' })
    await until(async () => !(await isListening(port)))
  })
})
