import fs from 'node:fs'
import http from 'node:http'
import net from 'node:net'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { freePort, listen } from '../support/listen.js'
import { runAction, startAction, startCli } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

/** Far beyond the test's own time limit, so a wait that fails to end early fails the test. */
const FOR_EVER = '1h'

describe.concurrent('waiting for a server', () => {
  it('passes once it comes up, and says what it is waiting for meanwhile', async () => {
    const port = await freePort()
    const step = startAction({
      wait: FOR_EVER,
      condition: `api: json(url('http://localhost:${port}/')).status == 'UP'`,
    })
    await step.logged(/waiting for api: .*refuse/)
    let status = 'STARTING'
    const server = await listen(
      http.createServer((_, response) => response.end(JSON.stringify({ status }))),
      { port },
    )
    await step.logged(/'STARTING' differs from 'UP'/)
    status = 'UP'
    const run = await step.done
    await server.close()
    expect(run).toMatchObject({ status: 0, outputs: { result: 'true', api: 'true', 'timed-out': 'false' } })
    expect(Number(run.outputs.attempts)).toBeGreaterThan(2)
    expect(run.log).toMatch(/✓ api {2}ready after/)
  })

  it('fails with a readable reason when it never comes', async () => {
    const port = await freePort()
    const run = await runAction({ wait: '2s', condition: `http('http://127.0.0.1:${port}/health')` })
    expect(run).toMatchObject({ status: 1, outputs: { result: 'false', 'timed-out': 'true' } })
    expect(run.errors).toHaveLength(1)
    expect(run.errors[0].message).toMatch(
      new RegExp(`^not ready after .*attempts?: http GET http://127.0.0.1:${port}/health`),
    )
    expect(Number(run.outputs['elapsed-ms'])).toBeGreaterThanOrEqual(2000)
  })

  it.each([
    'http(base)',
    'not http(base)',
    '<waitfor maxwait="1" maxwaitunit="week"><http url="${base}"/></waitfor>',
  ])('cuts off %s at the deadline if the server never answers, and does not pass', async (condition) => {
    const server = await listen(net.createServer())
    const run = await runAction({ wait: '2s', condition, properties: `base=${server.url}` })
    await server.close()
    expect(run).toMatchObject({ status: 1, outputs: { result: 'false', 'timed-out': 'true' } })
    expect(run.reason).toContain(`http ${server.url} gave no answer in time`)
  })
})

describe.concurrent('what ends a wait early', () => {
  it.each([
    ["'a' == 'b'", 'false'],
    ["env.STAGE == 'prod' and exists('a')", 'false'],
    ["not os(name=os.name) or github.ref == 'x'", 'false'],
    ['<available file="a" property="p"/><equals arg1="a" arg2="b"/>', 'false'],
    ['<fail unless="version"/>', 'false'],
    ["slow: exists('a')\nhopeless: false", 'false'],
    ["exists('.') and typo", 'error'],
    ["matches(read('here'), '(')", 'error'],
    ["slow: exists('a')\nwrong: 'a' < 'b'", 'error'],
    ["needed: true\nnice?: exists('a')", 'true'],
  ])('%j is %s without waiting', async (condition, result) => {
    const run = await runAction({ wait: FOR_EVER, condition }, { cwd: scratch({ here: '' }) })
    expect(run.outputs).toMatchObject({ result, 'timed-out': 'false' })
  })

  it.each([
    ["false or exists('late.json')"],
    ["json('late.json').count > 1"],
    ["json('early.json').count > 1"],
    ["json('half.json').count > 1"],
    ['<available file="late.json" property="p"/><isset property="p"/>'],
    ['<available file="late.json" property="p"/><fail unless="p"/>'],
    ['<available file="late.json" property="p"/><fail unless:set="p"/>'],
    ['<available file="late.json" property="p"/><property name="p" value="no"/><istrue value="${p}"/>'],
    ['<property file="late.properties"/><isfailure code="${status}"/>'],
    ['<property file="late.properties"/><expression>status == 3</expression>'],
  ])('%j goes on until the files are there', async (condition) => {
    const cwd = scratch({ 'early.json': '{}', 'half.json': '{"cou' })
    const step = startAction({ wait: FOR_EVER, condition }, { cwd })
    await step.logged(/waiting/)
    const json = '{"count":2}'
    writeFiles(cwd, {
      'late.json': json,
      'early.json': json,
      'half.json': json,
      'late.properties': 'status=3',
    })
    expect(await step.done).toMatchObject({ status: 0, result: 'true' })
  })

  it('makes a file that never comes an error at the deadline, whatever fail-on-false says', async () => {
    const run = await runAction({
      wait: '300ms',
      'fail-on-false': false,
      condition: "not (read('absent') == 'x')",
    })
    expect(run).toMatchObject({ status: 1, outputs: { result: 'error', 'timed-out': 'true' } })
  })
})

describe.concurrent('checklists and stability', () => {
  it('keeps an entry passed once it has passed', async () => {
    const cwd = scratch()
    const step = startAction({ wait: FOR_EVER, condition: "a: exists('a')\nb: exists('b')" }, { cwd })
    await step.logged(/waiting for a[^]*waiting for b|waiting for b[^]*waiting for a/)
    writeFiles(cwd, { a: '' })
    await step.logged(/a is ready/)
    fs.renameSync(path.join(cwd, 'a'), path.join(cwd, 'b'))
    expect((await step.done).outputs).toMatchObject({ result: 'true', a: 'true', b: 'true' })
  })

  it('passes only after stable-for, and not at all if the wait is too short for that', async () => {
    const stable = await runAction({ wait: FOR_EVER, 'stable-for': '600ms', condition: "exists('.')" })
    expect(stable.result).toBe('true')
    expect(Number(stable.outputs['elapsed-ms'])).toBeGreaterThanOrEqual(600)
    const short = await runAction({ wait: '1s', 'stable-for': FOR_EVER, condition: "exists('.')" })
    expect(short).toMatchObject({
      status: 1,
      result: 'false',
      reason: expect.stringMatching(/^not stable .*true for .* of 1h/),
    })
  })

  it('warns that stable-for does nothing without wait', async () => {
    const { warnings } = await runAction({ 'stable-for': '1s', condition: 'true' })
    expect(warnings).toMatchObject([{ message: 'stable-for has no effect without wait' }])
  })

  it('keeps a fixed interval', async () => {
    expect(
      (await runAction({ wait: '1s', interval: FOR_EVER, condition: "exists('a')" })).outputs.attempts,
    ).toBe('1')
  })

  it('logs a reason and an echo once, not at every attempt, and then a heartbeat', async () => {
    const cwd = scratch()
    const step = startAction(
      { wait: FOR_EVER, condition: '<echo message="hello"/><available file="a"/>' },
      { cwd },
    )
    await step.logged(/still waiting: .*attempts\)/)
    writeFiles(cwd, { a: '' })
    const { log } = await step.done
    expect(log.match(/hello/g)).toHaveLength(1)
    expect(log.match(/s {2}waiting/g)).toHaveLength(1)
  })
})

describe.concurrent('<waitfor>', () => {
  it('is false when it runs out', async () => {
    const run = await runAction(
      '<waitfor id="up" maxwait="200" checkevery="20"><available file="a"/></waitfor>',
    )
    expect(run).toMatchObject({ status: 1, outputs: { result: 'false', up: 'false', 'timed-out': 'true' } })
  })

  it('only sets its timeoutproperty, if it has one', async () => {
    const run = await runAction(
      '<waitfor maxwait="50" timeoutproperty="late"><available file="a"/></waitfor>',
    )
    expect(run).toMatchObject({ status: 0, outputs: { result: 'false', late: 'true' } })
  })

  it('tries at least once', async () => {
    expect((await runAction('<waitfor maxwait="0"><and/></waitfor>')).result).toBe('true')
  })
})

describe.concurrent.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s', (signal, status) => {
  it('ends the action with an error, in the middle of an attempt', async () => {
    const listener = net.createServer()
    const server = await listen(listener)
    const step = startAction({ wait: FOR_EVER, 'fail-on-false': false, condition: `http('${server.url}')` })
    await new Promise((resolve) => listener.once('connection', resolve))
    step.child.kill(signal)
    expect(await step.done).toMatchObject({ status: 1, result: 'error', reason: `cancelled by ${signal}` })
    await server.close()
  })

  it("ends the CLI with the shell's status, and does not run the command", async () => {
    const cli = startCli(['--wait', FOR_EVER, "exists('a')", '--', process.execPath, '-p', '6 * 7'], {
      cwd: scratch(),
    })
    await cli.logged(/waiting/)
    cli.child.kill(signal)
    expect(await cli.done).toMatchObject({ status, stdout: '' })
  })
})
