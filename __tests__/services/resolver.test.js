import { execFile } from 'node:child_process'
import path from 'node:path'
import { expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { ROOT } from '../support/run.js'
import { scratch } from '../support/scratch.js'

/** Runs the CLI beside a name server that never answers, and a TCP server on port 80. */
const WORLD = `
require('node:net').createServer().listen(80)
require('node:dgram').createSocket('udp4').bind(53, '127.0.0.1', () =>
  require('node:child_process').spawn(process.execPath, process.argv.slice(2), { stdio: 'inherit' }).on('exit', process.exit))`

describeWith(['unshare', 'ip', 'getent'], 'with a resolver that never answers', () => {
  const cwd = scratch({
    // A lookup takes 150 s, which is longer than a test may.
    'resolv.conf': 'nameserver 127.0.0.1\noptions timeout:30 attempts:5\n',
    'nsswitch.conf': 'hosts: files dns\n',
    hosts: '127.0.0.1 near.test\n192.0.2.7 far.test\n',
    'world.cjs': WORLD,
  })
  const setUp = `ip link set lo up && ip address add 192.0.2.7/32 dev lo &&
    for name in resolv.conf nsswitch.conf hosts; do mount --bind $name /etc/$name || exit 9; done && exec "$@"`

  const run = (...args) =>
    new Promise((resolve) => {
      const command = [
        'sh',
        '-c',
        setUp,
        'sh',
        process.execPath,
        'world.cjs',
        path.join(ROOT, 'dist/cli.js'),
        ...args,
      ]
      const env = { PATH: `${process.env.PATH}:/usr/sbin` }
      execFile('unshare', ['-rnm', ...command], { cwd, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, log: stdout + stderr }),
      )
    })

  it('the process ends with its wait', async () => {
    expect(await run('--wait', '1s', "socket('db.test', 80)")).toMatchObject({
      status: 1,
      log: expect.stringContaining('gave no answer in time'),
    })
  })

  it('the hosts file still answers', async () => {
    expect(await run("socket('near.test', 80) and socket('far.test', 80)")).toMatchObject({ status: 0 })
  })
})
