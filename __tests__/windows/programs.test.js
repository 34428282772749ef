import net from 'node:net'
import { expect, it, onTestFinished } from 'vitest'
import { listen } from '../support/listen.js'
import { scratch } from '../support/scratch.js'
import { describeOnWindows, IS_WINE, windowsPath } from '../support/windows.js'
import { expectAll } from './checks.js'

describeOnWindows('programs on Windows', ({ runAction, node, isRunning }) => {
  const cwd = scratch({
    'my tools/args.js': 'console.log(JSON.stringify(process.argv.slice(2)))',
    'my tools/args.cmd': `@"${node}" "%~dp0args.js" %*\r\n`,
    'my tools/args': '#!/bin/sh\n',
    'my tools/three.bat': '@echo one\r\n@echo two\r\n@exit /b 3\r\n',
    'scripts/three.js': '',
    'local.cmd': '@exit /b 0\r\n',
    'stay.js': "require('net').connect(process.argv[2], '127.0.0.1').write(String(process.pid))",
    'stay.cmd': `@"${node}" stay.js %1\r\n`,
  })
  const PATH = `"${windowsPath(cwd)}\\my tools";${node.replace(/\\[^\\]+$/, '')}`
  const options = { cwd, env: { PATH } }

  it('finds programs by PATH and PATHEXT, and judges their status and output', () =>
    expectAll(
      runAction,
      [
        "command('node', '-p', 'process.platform', contains='win32')",
        "command('NODE.EXE', '--version')",
        "command('args') and command('args.cmd')",
        "command('three', status='3') and not command('three')",
        '<command program="three" status="3" contains="one&#10;two"/>',
        String.raw`command('.\local') and command('./local.cmd') and command('my tools/args')`,
        "command('node', '-p', 'process.cwd()', dir='my tools', contains='my tools')",
      ],
      options,
    ))

  it('passes over a script that PATHEXT lists, since only a shell can open it', () =>
    expectAll(runAction, ["command('three', status='3') and command('node.exe', '--version')"], {
      cwd,
      env: { PATH: `${windowsPath(cwd)}\\scripts;${PATH}`, PATHEXT: '.JS;.BAT' },
    }))

  it('does not take a file in the working directory for an installed program', async () => {
    const run = await runAction("command('local')", options)
    expect(run).toMatchObject({ result: 'error', reason: expect.stringContaining('not on PATH') })
  })

  it.each([
    ['node', ['my tools/args.js'], ['a b', '"c"', '%PATH%', 'd\\', '']],
    ['args', [], ['a b', 'c&d', 'e|f', '<g>', '(h)', '!i!', 'j,k=l', 'é', 'm n\\', '']],
  ])('gives %s each argument as it is written', (program, first, args) => {
    const escape = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`)
    const nested = [...first, ...args].map((value) => `<arg value="${escape(value)}"/>`).join('')
    const source = `<command program="${program}" contains="${escape(JSON.stringify(args))}">${nested}</command>`
    return expectAll(runAction, [source], options)
  })

  it('refuses an argument that cmd.exe would expand', async () => {
    const run = await runAction("command('args', '%PATH%')", options)
    expect(run).toMatchObject({ result: 'error', reason: expect.stringContaining('cannot safely be run') })
  })

  it("keeps the action's token from a program", async () => {
    const condition = "command('node', '-p', '`<${process.env.INPUT_TOKEN}>`', contains='<undefined>')"
    const run = await runAction({ condition, token: 'some-token' }, options)
    expect(run.result, run.log).toBe('true')
  })

  /** Gives the id of the stay.js that the program started, once the step has ended at the timeout. */
  async function timeOut(program) {
    let pid
    const server = await listen(net.createServer((socket) => socket.on('data', (text) => (pid = text))))
    // It stays for as long as its connection does.
    onTestFinished(server.close)
    // On a slow machine, the timeout may come before it has started.
    for (let seconds = 2; !pid; seconds *= 2) {
      const run = await runAction(`command(${program}, '${server.port}', timeout='${seconds}s')`, options)
      expect(run.reason).toContain('was killed at its timeout')
    }
    return pid
  }
  const expectToEnd = (pid) => expect.poll(() => isRunning(pid), { timeout: 30_000 }).toBe(false)

  it('ends a program at its timeout', async () => expectToEnd(await timeOut("'node', 'stay.js'")))

  it("ends the step at a .cmd file's timeout, though its child holds the output open", () =>
    timeOut("'./stay'"))

  it('ends the children of a .cmd file too', async ({ skip }) => {
    skip(IS_WINE, "Wine 8's taskkill ignores /t")
    await expectToEnd(await timeOut("'./stay'"))
  })
})
