import http from 'node:http'
import net from 'node:net'
import { describe, expect, it } from 'vitest'
import { freePort, listen } from '../support/listen.js'
import { runAction, startAction, startCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'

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

describe.concurrent('the inputs and outputs of a wait', () => {
  it('makes a file that never comes an error at the deadline, whatever fail-on-false says', async () => {
    const run = await runAction({
      wait: '300ms',
      'fail-on-false': false,
      condition: "not (read('absent') == 'x')",
    })
    expect(run).toMatchObject({ status: 1, outputs: { result: 'error', 'timed-out': 'true' } })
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

  it('fails when a <waitfor> runs out', async () => {
    const run = await runAction(
      '<waitfor id="up" maxwait="200" checkevery="20"><available file="a"/></waitfor>',
    )
    expect(run).toMatchObject({ status: 1, outputs: { result: 'false', up: 'false', 'timed-out': 'true' } })
  })

  it('only sets the timeoutproperty of a <waitfor> that has one', async () => {
    const run = await runAction(
      '<waitfor maxwait="50" timeoutproperty="late"><available file="a"/></waitfor>',
    )
    expect(run).toMatchObject({ status: 0, outputs: { result: 'false', late: 'true' } })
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
