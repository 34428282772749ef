import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { findProgram, launchOf } from '../../src/support/program.ts'
import { until } from '../support/servers/process.js'
import { expectVerdict, itGives } from '../support/servers/verdicts.js'
import { describeWith } from '../support/needs.js'
import { startAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

describeWith(['sh', 'setsid', 'timeout'], 'command', () => {
  const cwd = scratch({ 'sub/here': '', 'plain.sh': 'true' })
  fs.writeFileSync(path.join(cwd, 'tool'), '#!/bin/sh\nprintf "[%s]" "$@"\n', { mode: 0o755 })

  itGives(
    [
      ["command('true')", 'true', 'true ended with status 0'],
      [
        "command('sh', '-c', 'echo not yet >&2; exit 3')",
        'false',
        "status 3, wanted 0; it printed 'not yet'",
      ],
      ["command('sh', '-c', 'exit 3', status='0, 3')", 'true', 'status 3'],
      ["command('sh', '-c', 'kill -9 $$')", 'false', 'was ended by SIGKILL'],
      [
        "command('./tool', 'a, b', '', '$HOME; *', 1.10, contains='[a, b][][$HOME; *][1.10]')",
        'true',
        'and printed',
      ],
      [
        '<command program="./tool" args="a,b" contains="[a][b][c, d]"><arg value="c, d"/></command>',
        'true',
        'and printed',
      ],
      ["command('sh', '-c', 'echo ready >&2', contains='ready')", 'true', "printed 'ready'"],
      [
        "command('seq', 1000, contains='ready')",
        'false',
        /did not print 'ready'; among its last lines is '1000'$/,
      ],
      ["command('ls', dir='sub', contains='here')", 'true', "printed 'here'"],
      ["command('cat')", 'true', 'status 0'],
      ["command('sh', '-c', 'sleep 600 & echo started', contains='started')", 'true', 'started'],
      ["command('sleep', 600, timeout='200ms')", 'false', 'killed at its timeout of 200ms'],
      [
        "not command('head', '-c', 70000000, '/dev/zero', contains='x')",
        'error',
        'more than the limit of 64 MiB',
      ],
      ["not command('no-such-program')", 'error', 'is not installed'],
      ["not command('tool')", 'error', 'is not installed'],
      ["not command('ls -l')", 'error', 'there is no shell'],
      ["not command('./plain.sh')", 'error', 'is not executable'],
      ["not command('ls', dir='absent')", 'error', 'the folder absent does not exist'],
      ["command('true', status='ok')", 'error', 'not a list of exit statuses'],
    ],
    () => ({ cwd }),
  )

  it("keeps the action's token from the program", () =>
    expectVerdict({ condition: "not command('printenv', 'INPUT_TOKEN')", token: 'sesame-1234' }, 'true', /./))

  it('is retried until it passes', async () => {
    const waiter = startAction({ condition: "command('test', '-e', 'done')", wait: '50s' }, { cwd })
    await waiter.logged(/ended with status 1/)
    writeFiles(cwd, { done: '' })
    expect((await waiter.done).result).toBe('true')
  })

  it.each([
    ['the deadline', '4s', () => undefined, 'false'],
    ['SIGINT', '5m', (child) => child.kill('SIGINT'), 'error'],
  ])('dies with all its children at %s', async (_, wait, interrupt, result) => {
    const linger = "sh -c 'echo $$ >> pids; exec sleep 600'"
    const folder = scratch({
      pids: '',
      'tree.sh': `trap '' TERM INT\n${linger} &\nsetsid ${linger} &\n(timeout 600 ${linger} &)\n${linger}`,
    })
    const pids = () => fs.readFileSync(path.join(folder, 'pids'), 'utf8').split('\n').filter(Boolean)
    const waiter = startAction({ condition: "command('sh', 'tree.sh')", wait }, { cwd: folder })
    await until(() => pids().length === 4)
    interrupt(waiter.child)
    expect((await waiter.done).result).toBe(result)
    await expect.poll(() => pids().filter(isRunning), { timeout: 30_000 }).toEqual([])
  })
})

/** In a container, nothing may be there to reap a killed orphan. */
function isRunning(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

describe('programs on Windows', () => {
  const scope = {
    platform: 'win32',
    basedir: 'D:\\work',
    env: { Path: '.;C:\\bin;"C:\\Program Files\\node"', PathExt: '.EXE;.CMD', ComSpec: 'C:\\cmd.exe' },
  }
  const files = [
    'C:\\bin\\git.exe',
    'C:\\Program Files\\node\\npm',
    'C:\\Program Files\\node\\npm.cmd',
    'D:\\work\\git.exe',
    'D:\\work\\tools\\a.cmd',
  ]

  it.each([
    ['git', 'C:\\bin\\git.exe'],
    ['git.exe', 'C:\\bin\\git.exe'],
    ['npm', 'C:\\Program Files\\node\\npm.cmd'],
    ['tools/a', 'D:\\work\\tools\\a.cmd'],
    ['a', undefined],
  ])('%s is found at %s', (name, file) => {
    expect(findProgram(name, scope, (each) => files.includes(each))).toBe(file)
  })

  it('runs a batch file through cmd.exe, with its arguments quoted', () => {
    expect(launchOf('C:\\a b\\npm.cmd', ['run', 'a & b', '', 'C:\\dir\\'], scope)).toEqual({
      file: 'C:\\cmd.exe',
      args: ['/d', '/v:off', '/s', '/c', '""C:\\a b\\npm.cmd" run "a & b" "" "C:\\dir\\\\""'],
      isVerbatim: true,
    })
    expect(launchOf('C:\\git.exe', ['%a%'], scope)).toEqual({
      file: 'C:\\git.exe',
      args: ['%a%'],
      isVerbatim: false,
    })
  })

  it.each(['%PATH%', 'a"b', 'a\nb'])('refuses to give a batch file %j', (argument) => {
    expect(() => launchOf('C:\\a.bat', [argument], scope)).toThrow('cannot safely be run')
  })
})
