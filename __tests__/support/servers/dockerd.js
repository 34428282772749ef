import { execFile } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'
import { it } from 'vitest'
import { describeWith, findProgram, skipForLack } from '../needs.js'
import { scratch } from '../scratch.js'
import { startProcess } from './process.js'

const PROGRAMS = ['dockerd', '/usr/bin/docker', 'docker-compose', 'busybox', 'unshare', 'tar']
export const IMAGE = 'antgate-busybox'

/** A suite that starts a Docker daemon, which requires root. */
export const describeWithDocker = (programs, title, body) =>
  describeWith([...PROGRAMS, ...programs], title, () => {
    if (process.getuid() === 0) body()
    else it('needs root', (test) => skipForLack(test, 'only root can start dockerd'))
  })

/**
 * Starts a private Docker daemon with no network, its own /run, and one image made from a static busybox. The
 * returned `env` points any Docker client at the daemon.
 */
export async function startDockerd() {
  const folder = scratch({ 'daemon.json': '{}', 'image/bin/': '', 'client/': '' })
  const at = (name) => path.join(folder, name)
  const env = {
    PATH: `${process.env.PATH}:/usr/sbin`,
    DOCKER_HOST: `unix://${at('docker.sock')}`,
    DOCKER_CONFIG: at('client'),
  }
  const flags = [
    ...['--bridge=none', '--iptables=false', '--ip-forward=false', '--ip-masq=false', '--storage-driver=vfs'],
    ...[`--config-file=${at('daemon.json')}`, `--host=${env.DOCKER_HOST}`, `--pidfile=${at('pid')}`],
    ...[`--data-root=${at('data')}`, `--exec-root=${at('exec')}`],
  ]
  const script = 'mount -t tmpfs tmpfs /run && exec "$0" "$@"'
  const daemon = startProcess('unshare', ['-n', '-m', 'sh', '-c', script, findProgram('dockerd'), ...flags], {
    env,
  })
  await daemon.logged(/API listen on/)

  const run = async (program, args, cwd = folder) =>
    (await promisify(execFile)(findProgram(program), args, { env, cwd })).stdout.trim()
  const docker = (...args) => run('/usr/bin/docker', args)
  fs.copyFileSync(findProgram('busybox'), at('image/bin/busybox'))
  fs.symlinkSync('busybox', at('image/bin/sh'))
  await run('tar', ['-cf', 'image.tar', '-C', 'image', '.'])
  await docker('import', 'image.tar', IMAGE)

  return {
    env,
    socket: at('docker.sock'),
    docker,
    compose: (cwd, ...args) => run('docker-compose', args, cwd),
    /** Resolves to the id of a container that runs this script. */
    start: (name, script, ...flags) =>
      docker(
        'run',
        '-d',
        '--network=none',
        '--pull=never',
        `--name=${name}`,
        ...flags,
        IMAGE,
        'sh',
        '-c',
        script,
      ),
    async stop() {
      const ids = (await docker('ps', '-aq')).split('\n').filter(Boolean)
      if (ids.length > 0) await docker('rm', '-f', ...ids)
      await daemon.stop()
    },
  }
}
