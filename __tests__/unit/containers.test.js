import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { afterEach, describe, expect, it, vi } from 'vitest'
import * as startActivity from '../../src/conditions/containers/start-activity.ts'
import { evaluate } from '../../src/index.ts'
import { daemonOf } from '../../src/net/docker/address.ts'
import { DockerEngine } from '../../src/net/docker/engine.ts'
import { onFakeClock } from '../support/fake-clock.js'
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
])('takes the process %j as %s', (commandLine, activity) =>
  expect(startActivity.activityOf(commandLine)).toBe(activity),
)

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

describe("a container's times", () => {
  const env = { PATH: process.env.PATH, DOCKER_HOST: `unix://${scratch()}/none.sock` }
  const [PAST, FUTURE, NEVER] = ['2001-01-01T00:00:00Z', '2999-01-01T00:00:00Z', '0001-01-01T00:00:00Z']
  const running = (StartedAt, more) => ({ Status: 'running', StartedAt, FinishedAt: NEVER, ...more })
  const exited = (ExitCode, StartedAt, FinishedAt) => ({ Status: 'exited', ExitCode, StartedAt, FinishedAt })
  afterEach(() => vi.restoreAllMocks())

  /** Mocks the daemon, since a real one cannot be given exact times. Returns the log requests that it gets. */
  function mockDaemon(states) {
    const logRequests = []
    const Labels = { 'com.docker.compose.project': 'shop', 'com.docker.compose.config-hash': '1' }
    vi.spyOn(DockerEngine.prototype, 'exchange').mockImplementation(async (path) => {
      const [, Id, resource] = /^\/containers\/(\w+)\/(\w+)/.exec(path) ?? []
      if (resource === 'logs') {
        logRequests.push(new URLSearchParams(path.split('?')[1]))
        return { status: 200, body: Buffer.from('ready\n') }
      }
      const json = Id
        ? { Id, Config: { Tty: true }, State: states()[Id] }
        : Object.entries(states()).map(([Id, { Status }]) => ({
            Id,
            Names: [`/${Id}`],
            Labels,
            State: Status,
          }))
      return { status: 200, body: Buffer.from(JSON.stringify(json)) }
    })
    return logRequests
  }

  it.each([
    { age: 0, crashesAt: 299, result: 'false', pause: 300 },
    { age: 0, crashesAt: 301, result: 'true', pause: 300 },
    { age: 200, crashesAt: 299, result: 'false', pause: 100 },
    { age: 299, crashesAt: 301, result: 'true', pause: 1 },
    { age: 300, crashesAt: 301, result: 'true', pause: 0 },
    { age: 0, crashesAt: 1, Health: { Status: 'healthy' }, result: 'true', pause: 0 },
    { age: 0, crashesAt: 1, Health: { Status: 'none' }, result: 'false', pause: 300 },
    { age: 0, crashesAt: 1, Health: { Status: '' }, result: 'false', pause: 300 },
    // The daemon's clock is an hour ahead of this machine's.
    { age: -3_600_000, crashesAt: 1, result: 'true', pause: 0 },
  ])('lets a new one settle for 300 ms: %j', ({ age, crashesAt, Health, result, pause }) =>
    onFakeClock(async (elapsed) => {
      vi.spyOn(Date, 'now').mockImplementation(() => Date.parse(PAST) + age + elapsed())
      mockDaemon(() => ({
        db: age + elapsed() < crashesAt ? running(PAST, { Health }) : exited(1, PAST, PAST),
      }))
      expect(await evaluate("container('db')", { env })).toMatchObject({ result })
      expect(elapsed()).toBe(pause)
    }),
  )

  it.each([
    [running(PAST), '0'],
    [running(PAST, { FinishedAt: '2000-12-31T23:59:58.123456789Z' }), '978307198.123456789'],
    [exited(0, '2001-01-01T00:00:00.200Z', '2001-01-01T00:01:00Z'), '978307199.700'],
  ])('reads the log of the latest run only: %j', async (db, since) => {
    const logRequests = mockDaemon(() => ({ db }))
    const source = `container('db', log='ready', done=${db.Status === 'exited'})`
    expect(await evaluate(source, { env })).toMatchObject({ result: 'true' })
    expect(logRequests.map((query) => query.get('since'))).toEqual([since])
  })

  it.skipIf(process.platform === 'win32').each([
    ["container('db')", { db: exited(1, PAST, PAST) }, undefined, 'false', /before the start command began/],
    ["container('db')", { db: exited(1, PAST, FUTURE) }, undefined, 'false', /has exited with 1$/],
    ["compose('shop')", { db: exited(0, PAST, PAST) }, undefined, 'false', /before the start command began/],
    ["compose('shop')", { db: exited(0, PAST, PAST), web: running(PAST) }, undefined, 'true', /is ready/],
    [
      "compose('shop')",
      { db: exited(0, PAST, PAST), web: running(FUTURE) },
      undefined,
      'false',
      /before the/,
    ],
    ["container('db', done=true)", { db: exited(0, PAST, FUTURE) }, 'attached', 'false', /exited with 0/],
    ["container('db', done=true)", { db: exited(0, FUTURE, FUTURE) }, 'attached', 'true', /exited with 0/],
  ])('relates %s of %j to when the start command began', async (source, states, activity, result, reason) => {
    mockDaemon(() => states)
    vi.spyOn(startActivity, 'startCommandActivity').mockReturnValue(activity)
    const report = await evaluate(source, { env, start: 'sleep 600' })
    await report.start?.stop()
    expect(report).toMatchObject({ result, reason: expect.stringMatching(reason) })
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
