import fs from 'node:fs'
import path from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { parse } from 'yaml'
import { evaluate } from '../../dist/library.mjs'
import { freePort } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { parseCommands, parseOutputs, ROOT, runAction, runCli, startCli, startNode } from '../support/run.js'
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

describeWith(['bash'], 'a start command that may not have mattered', () => {
  const older = { up: '' }
  const run = async (source, start, options, files = older) => {
    const report = await evaluate(source, { start, wait, workingDirectory: scratch(files), ...options })
    await report.start?.stop()
    return report
  }

  it.concurrent('is a doubt where an older server holds the port', async () => {
    const { cwd, start, condition } = await site()
    const first = await evaluate(condition, { start, wait, workingDirectory: cwd })
    const moves = 'echo "Port in use, trying another"; exec sleep 600'
    const [step, strict] = await Promise.all([
      runLeaving({ start: moves, condition, wait }),
      runLeaving({ start: moves, condition: `web: ${condition}\nextra?: false`, wait: '2s', strict: true }),
    ]).finally(() => first.start.stop())
    expect(first.warnings).toEqual([])
    expect(step).toMatchObject({
      result: 'true',
      warnings: [{ message: expect.stringContaining('older server') }],
    })
    expect(strict).toMatchObject({ result: 'error', reason: expect.stringContaining('older server') })
    expect(strict.log).toContain('| Port in use')
  })

  it.concurrent.each([
    ['the command ends', "exists('up')", 'sleep 2'],
    ['a part did not hold', "a: exists('up')\nb: exists('new')", 'touch new; sleep 600'],
    ['its log is read', "exists('up') and contains(read(start.log), 'ready')", 'echo ready; sleep 600'],
    [
      'XML reads its log',
      '<resourcecontains resource="${start.log}" substring="ready"/>',
      'echo ready; sleep 600',
    ],
    ['nothing is looked at', 'true', 'sleep 600'],
  ])('is none where %s', async (_, source, start) => {
    expect(await run(source, start, { strict: true })).toMatchObject({ result: 'true', warnings: [] })
  })

  it.concurrent('under strict, judges what the command has left', async () => {
    const report = await run("a!: exists('up')", 'sleep 3; rm up', { strict: true })
    expect(report).toMatchObject({ result: 'false', failed: ['a'] })
  })

  it.concurrent('runs no program to find out', async () => {
    const workingDirectory = scratch()
    await run("command('sh', '-c', 'echo ran >> runs')", 'true', { workingDirectory })
    expect(fs.readFileSync(path.join(workingDirectory, 'runs'), 'utf8')).toBe('ran\n')
  })

  it.concurrent.each([
    ["start.log == 'mine'", { properties: { 'start.log': 'mine' } }],
    ['<property name="start.log" value="mine"/><equals arg1="${start.log}" arg2="mine"/>'],
    [`start = fromJSON('{"log":"mine"}')\na: start.log == 'mine'`],
    ['start.log: true\na: start.log'],
  ])("lets start.log give way to the user's: %s", async (source, options) => {
    expect((await run(source, 'true', { strict: true, ...options })).result).toBe('true')
  })

  it.concurrent.each([
    ['sleep 600\nsleep 601', true],
    ['sleep 600 &\nsleep 601', false],
    ['cd .\n# serve\nsleep \\\n 600; true', false],
  ])('says of %j whether a line holds up the next', async (start, isHinted) => {
    const { warnings } = await run("exists('never')", start, { wait: '200ms' })
    expect(warnings).toEqual(isHinted ? [expect.stringContaining('for two servers')] : [])
  })
})

describeWith(['bash'], 'a server that fails later', () => {
  const { runs } = parse(fs.readFileSync(path.join(ROOT, 'action.yml'), 'utf8'))
  const post = (env) => startNode([path.join(ROOT, runs.post)], { env }).done

  it.concurrent('is shown by the post step, which says whether it had died', async () => {
    const cwd = scratch({ state: '', 'prod.env': 'DB_PASSWORD=x9x9x9x9\n' })
    const start = 'echo "::error::broken x9x9x9x9"; yes "GET / 500" | head -9000; touch up; exec sleep 600'
    const inputs = { start, wait, condition: "exists('up')", 'properties-file': 'prod.env' }
    const state = path.join(cwd, 'state')
    const step = await runAction(inputs, { cwd, env: { RUNNER_TEMP: scratch(), GITHUB_STATE: state } })
    const env = {
      GITHUB_WORKSPACE: cwd,
      'INPUT_PROPERTIES-FILE': 'prod.env',
      STATE_start: parseOutputs(fs.readFileSync(state, 'utf8')).start,
    }
    const alive = await post(env)
    const pid = Number(step.outputs['start-pid'])
    process.kill(-pid, 'SIGKILL')
    expect(alive).toMatchObject({ status: 0, stderr: '' })
    expect(alive.log).toMatch(
      /is still running:\n {2}\| ::error::broken \*\*\*\n {2}\| GET \/ 500 \(9000 times\)\n$/,
    )
    await evaluate(`not process(${pid})`, { wait })
    const dead = await post(env)
    expect(dead).toMatchObject({ status: 0, log: expect.stringContaining('is no longer running') })
    expect(parseCommands(dead.log)).toMatchObject([
      { command: 'warning', message: expect.stringContaining('died') },
    ])
  })

  it.concurrent('has a post step only after a failure, and a silent one without start', async () => {
    expect(runs['post-if']).toBe('failure() || cancelled()')
    expect(await post({ INPUT_CONDITION: 'false' })).toMatchObject({ status: 0, log: '' })
  })

  it.concurrent.each([
    [0, /^warning: the start command ended with status 3 while sh ran\n.*\n {2}\| out of memory/m],
    [
      7,
      /^error: sh ended with status 7; the start command ended with status 3 while sh ran\n.*\n {2}\| out of memory/m,
    ],
  ])('is named by the CLI, where the command after -- ends with %i', async (status, said) => {
    const start = 'echo $$ > pid; until [ -e go ]; do sleep 0.05; done; echo out of memory; exit 3'
    const test = `touch go; while kill -0 $(cat pid) 2>/dev/null; do sleep 0.05; done; exit ${status}`
    const args = ['--start', start, '--wait', wait, "process(read('pid'))", '--', 'sh', '-c', test]
    expect(await runCli(args, { cwd: scratch() })).toMatchObject({
      status,
      stderr: expect.stringMatching(said),
    })
  })
})
