import fs from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { freePort } from '../support/listen.js'
import { scratch } from '../support/scratch.js'
import { until } from '../support/servers/process.js'
import { SERVER } from '../support/servers/started.js'
import { describeOnWindows, IS_WINE, windowsPath } from '../support/windows.js'

const wait = '10m'

describeOnWindows('start, on Windows', ({ node, runAction, runCli, isRunning, kill }) => {
  async function site() {
    const port = await freePort()
    const cwd = scratch({ 'server.cjs': SERVER, 'serve it.cmd': `@"${node}" server.cjs %1\r\n` })
    const url = `http://127.0.0.1:${port}`
    return { cwd, url, start: `echo first\n"serve it.cmd" ${port}`, condition: `http('${url}')` }
  }

  it('the step ends, and the server and its log go on', async () => {
    const { cwd, url, start, condition } = await site()
    const env = { RUNNER_TEMP: windowsPath(cwd) }
    const step = await runAction({ start, condition, wait, token: 'ghs_secret' }, { cwd, env })
    expect(step, step.log).toMatchObject({ status: 0, result: 'true' })
    const seen = await (await fetch(`${url}/later`)).json()
    try {
      expect(Object.keys(seen).filter((name) => /^INPUT_/i.test(name))).toEqual([])
      const log = path.join(cwd, ...step.outputs['start-log'].split('\\').slice(-2))
      expect(fs.readFileSync(log, 'utf8')).toMatch(/^first\r\n[^]*asked for \/later/)
      expect((await runCli([`process(${step.outputs['start-pid']})`])).status).toBe(0)
    } finally {
      await kill(seen.pid)
    }
    await until(async () => !(await isRunning(step.outputs['start-pid'])))
    expect((await runCli([`process(${step.outputs['start-pid']})`])).status).toBe(1)
  })

  it('a line that fails ends the wait, with the last lines', async () => {
    const start = `"${node}" -e "console.error('no config'); process.exit(3)"\necho second`
    const step = await runAction({ start, condition: "exists('never')", wait })
    expect(step).toMatchObject({
      status: 1,
      reason: expect.stringMatching(/^the start command ended with status 3/),
    })
    expect(step.log).toContain('| no config')
    // Wine's cmd.exe runs what follows && whatever the status.
    if (!IS_WINE) expect(step.log).not.toContain('second')
  })

  it('the CLI stops the server after the command', async () => {
    const { cwd, url, start, condition } = await site()
    const test = [node, '-e', `require('http').get('${url}', (reply) => reply.pipe(process.stdout))`]
    const run = await runCli(['--start', start, '--wait', wait, condition, '--', ...test], { cwd })
    expect(run.status, run.log).toBe(0)
    const { pid, ppid } = JSON.parse(run.stdout)
    // Wine's taskkill has no /t, so there only the shell can be seen to end.
    await until(async () => !(await isRunning(IS_WINE ? ppid : pid)))
    await kill(pid)
  })
})
