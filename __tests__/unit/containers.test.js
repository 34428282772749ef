import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, it } from 'vitest'
import { activityOf } from '../../src/conditions/containers/start-activity.ts'
import { evaluate } from '../../src/index.ts'
import { daemonOf } from '../../src/net/docker/address.ts'
import { scratch } from '../support/scratch.js'

describe("the Docker daemon's address", () => {
  const DOCKER_CONFIG = scratch()

  it.each([
    [{}, 'linux', { path: '/var/run/docker.sock' }],
    [{ DOCKER_HOST: '' }, 'darwin', { path: '/var/run/docker.sock' }],
    [{}, 'win32', { path: '\\\\.\\pipe\\docker_engine' }],
    [{ DOCKER_HOST: 'unix:///a/b.sock', DOCKER_CONTEXT: 'other' }, 'linux', { path: '/a/b.sock' }],
    [{ DOCKER_HOST: 'tcp://docker' }, 'linux', { host: 'docker', port: 2375 }],
    [{ DOCKER_HOST: 'tcp://docker', DOCKER_TLS_VERIFY: '1' }, 'linux', { host: 'docker', port: 2376 }],
    [{ DOCKER_HOST: '[::1]:80' }, 'linux', { host: '[::1]', port: 80 }],
  ])('with %j on %s', (env, platform, endpoint) => {
    expect(daemonOf({ DOCKER_CONFIG, ...env }, platform).endpoint).toEqual(endpoint)
  })

  it.each([
    [{ DOCKER_HOST: 'ssh://me@host' }, /ssh -L/],
    [{ DOCKER_HOST: '/var/run/docker.sock' }, /no unix:\/\//],
    [{ DOCKER_CONFIG: scratch({ 'config.json': '{"currentContext":"gone"}' }) }, /no Docker context gone/],
  ])('refuses %j', (env, message) => {
    expect(() => daemonOf({ DOCKER_CONFIG, ...env }, 'linux')).toThrow(message)
  })
})

it.each([
  ['docker compose up -d', 'changing'],
  ['/usr/bin/python3 /usr/bin/docker-compose -f ci.yml up --build --detach', 'changing'],
  ['/usr/libexec/docker/cli-plugins/docker-compose compose up --wait', 'changing'],
  ['docker compose pull', 'changing'],
  ['docker run --rm --name db -p 80:80 -d app', 'changing'],
  ['/bin/bash -e -c -- make assets\nTAG=2 docker compose \\\n up -d 2>&1\n# done\n ', 'changing'],
  ['docker compose --profile build up --build', 'attached'],
  ['sh -c docker compose build && docker compose up', 'attached'],
  ['docker run --rm app serve -d', undefined],
  ['docker compose logs -f build', undefined],
  ['/bin/bash -e -c -- docker compose up -d && npm run dev', undefined],
  ['/bin/bash -e -c -- docker compose up -d & npm run dev', undefined],
  ['/bin/bash -e -c -- npm run dev; docker compose down', undefined],
  ['node concurrently docker compose up -d npm run dev', undefined],
])('takes the process %j as %s', (commandLine, work) => expect(activityOf(commandLine)).toBe(work))

it.each([
  ["container('db', times=2)", /give that too/],
  ["not container('db', log='x', times=0)", /1 or more/],
])('refuses %s', async (source, reason) => {
  const env = { DOCKER_HOST: `unix://${scratch()}/none.sock` }
  expect(await evaluate(source, { env })).toMatchObject({
    result: 'error',
    reason: expect.stringMatching(reason),
  })
})

describe('process', () => {
  const workingDirectory = scratch({ 'own.pid': `${process.pid}\n`, 'empty.pid': '' })

  it.each([
    ["process(read('own.pid'))", 'true', /is running/],
    ['process(2147483647)', 'false', /is not running/],
    ['not process(0)', 'error', /not a process id/],
    ['not process(-1)', 'error', /not a process id/],
    ["not process('nginx')", 'error', /not a whole number/],
    ["not process(read('empty.pid'))", 'error', /not a whole number/],
    ["not process(read('absent.pid'))", 'error', /does not exist/],
    ['not process(env.UNSET)', 'error', /env.UNSET is not set/],
  ])('%s is %s', async (source, result, reason) => {
    expect(await evaluate(source, { workingDirectory })).toMatchObject({
      result,
      reason: expect.stringMatching(reason),
    })
  })

  it.skipIf(process.platform === 'win32')('takes a zombie as ended', async () => {
    // sleep, which takes the shell's place, never collects the shell's child.
    const parent = spawn('sh', ['-c', 'sleep 600 & echo $!; exec sleep 600'])
    const pid = Number(await once(parent.stdout, 'data'))
    let isKilled = false
    const onLog = () => (isKilled ||= process.kill(pid))
    const report = await evaluate(`not process(${pid})`, { wait: '1m', onLog })
    parent.kill()
    expect(report).toMatchObject({ result: 'true', reason: expect.stringContaining('has not collected it') })
  })
})
