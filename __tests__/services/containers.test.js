import fs from 'node:fs'
import http from 'node:http'
import net from 'node:net'
import path from 'node:path'
import tls from 'node:tls'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { evaluate } from '../../dist/library.mjs'
import { listen } from '../support/listen.js'
import { ROOT, runAction, runCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'
import { makeCertificates } from '../support/servers/certificates.js'
import { describeWithDocker, IMAGE, startDockerd } from '../support/servers/dockerd.js'
import { until } from '../support/servers/process.js'
import { describeOnWindows, windowsPath } from '../support/windows.js'

const wait = '10m'
const IDLE = "trap 'exit 0' TERM; sleep 3600 & wait"
const HEALTH = 'test -f /ready || { echo "schema is missing"; exit 1; }'

describeWithDocker(['openssl'], 'containers, against a real dockerd', () => {
  let daemon
  const elsewhere = scratch()
  beforeAll(async () => {
    daemon = await startDockerd()
    await daemon.start('cache', IDLE)
  })
  afterAll(() => daemon?.stop())

  const ask = (source, { env, ...options } = {}) =>
    evaluate(source, { workingDirectory: elsewhere, env: { ...daemon.env, ...env }, ...options })
  async function expectVerdict(source, result, reason, options) {
    const report = await ask(source, options)
    expect(report).toMatchObject({ result, reason: expect.stringMatching(reason) })
    return report
  }
  const toDaemon = (socket) => {
    const inner = net.connect(daemon.socket).on('error', () => socket.destroy())
    socket.on('error', () => {}).on('close', () => inner.destroy())
    socket.pipe(inner).pipe(socket)
  }

  /** A folder with a Compose file. Each service is a script, or has one as its `command`. */
  function project(name, services) {
    const entries = Object.entries(services).map(([service, given]) => {
      const { command, ...rest } = typeof given === 'string' ? { command: given } : given
      return [service, { image: IMAGE, network_mode: 'none', command: ['sh', '-c', command], ...rest }]
    })
    const file = JSON.stringify({ version: '2.4', services: Object.fromEntries(entries) })
    return path.join(scratch({ [`${name}/docker-compose.yml`]: file }), name)
  }

  it('follows the health check, and shows its last output', async () => {
    await daemon.start('db', IDLE, `--health-cmd=${HEALTH}`, '--health-interval=300ms', '--health-retries=1')
    await until(
      async () => (await daemon.docker('inspect', '-f', '{{.State.Health.Status}}', 'db')) === 'unhealthy',
    )
    const step = await runAction("container('db')", { env: daemon.env })
    expect(step).toMatchObject({ result: 'false', reason: expect.stringContaining('db is unhealthy') })
    expect(step.log).toContain('health check of db\n  | schema is missing\n')

    const waiting = runAction({ condition: "container('db')", wait }, { env: daemon.env })
    await daemon.docker('exec', 'db', 'sh', '-c', 'touch /ready')
    expect(await waiting).toMatchObject({ status: 0, reason: expect.stringContaining('db is healthy') })
    await daemon.docker('pause', 'db')
    await expectVerdict("container('db')", 'false', /db is paused/)
  })

  it('is false before the first health check', async () => {
    await daemon.start('slow', IDLE, '--health-cmd=true', '--health-interval=1h')
    await expectVerdict("container('slow')", 'false', /not healthy yet: its health check has not run/)
  })

  it('finds one by its id, but not by the first letters of an id', async () => {
    const id = await daemon.docker('inspect', '-f', '{{.Id}}', 'cache')
    for (const name of [id, id.slice(0, 12), '/cache'])
      await expectVerdict(`container('${name}')`, 'true', /cache is running/)
    for (const name of [id.slice(0, 3), 'cach'])
      await expectVerdict(`container('${name}')`, 'false', /does not exist/)
  })

  it.each([[[]], [['--tty']]])('ends the wait when one has exited, with its last lines %j', async (flags) => {
    const name = `dies${flags.length}`
    await daemon.start(name, 'echo starting; echo "no such table" >&2; exit 3', ...flags)
    await daemon.docker('wait', name)
    const report = await expectVerdict(`container('${name}')`, 'false', /has exited with 3/, { wait })
    expect(report.timedOut).toBe(false)
    expect(report.checks[0].evidence[0].lines.sort()).toEqual(['no such table', 'starting'])
  })

  it('waits for one that its policy restarts', async () => {
    const script = `echo x >> /runs; test $(wc -l < /runs) -gt 3 || exit 1; echo serving; ${IDLE}`
    await daemon.start('flaky', script, '--restart=on-failure')
    await expectVerdict("container('flaky', log='serving')", 'true', /running after 3 restarts/, { wait })
  })

  it('looks for a text in what it has printed since it last started', async () => {
    await daemon.start('talks', `test -f /ran && echo again || echo "ready on 80" >&2; touch /ran; ${IDLE}`)
    await expectVerdict("container('talks', log='ready on')", 'true', /has printed 'ready on'/, { wait })
    await daemon.docker('restart', '-t', '0', 'talks')
    await expectVerdict("container('talks', log='again')", 'true', /has printed/, { wait })
    await expectVerdict("container('talks', log='gain')", 'error', /longer word 'again'/, { strict: true })
    const report = await expectVerdict("container('talks', log='ready on')", 'false', /has not printed/)
    expect(report.checks[0].evidence[0].lines).toEqual(['again'])

    await daemon.start('mute', IDLE, '--log-driver=none')
    await expectVerdict("not container('mute', log='x')", 'error', /when asked for a container's log/, {
      wait,
    })
  })

  it('lets not wait for one to be gone, but doubts a misspelt name', async () => {
    expect(await ask("not container('gone') and not container('cache2')")).toMatchObject({
      result: 'true',
      warnings: [],
    })
    expect(await ask("not container('cahce')")).toMatchObject({
      result: 'true',
      warnings: [expect.stringContaining("'cache'")],
    })
    await expectVerdict("not container('cahce')", 'error', /cache is running/, { strict: true })
  })

  it.each([
    ["not container('')", /not a name in Docker/],
    ['not container(env.UNSET)', /env.UNSET is not set/],
    ['not container(env.EMPTY)', /not a name in Docker/],
    ["not container('a b')", /not a name in Docker/],
    ["container('cache', log=env.UNSET)", /env.UNSET is not set/],
    ['not compose(project=env.EMPTY)', /not a name in Docker/],
  ])('refuses %s', (source, reason) => expectVerdict(source, 'error', reason, { env: { EMPTY: '' } }))

  it('is an error, which a wait retries, where no daemon answers', async () => {
    const env = { DOCKER_HOST: `unix://${elsewhere}/late.sock` }
    await expectVerdict("not container('cache')", 'error', /Docker daemon at unix:.* is not there/, { env })
    await expectVerdict('not compose()', 'error', /Docker daemon/, { env })
    let isLinked = false
    const onLog = () => (isLinked ||= fs.symlinkSync(daemon.socket, `${elsewhere}/late.sock`) ?? true)
    await expectVerdict("container('cache')", 'true', /is running/, { env, wait, onLog })

    const web = await listen(http.createServer((_, response) => response.end('[1]')))
    const toWeb = { DOCKER_HOST: `tcp://127.0.0.1:${web.port}` }
    await expectVerdict("not container('cache')", 'error', /does not answer as a Docker daemon/, {
      env: toWeb,
    })
    await web.close()
  })

  it("follows the docker command's current context", async () => {
    await daemon.docker('context', 'create', 'own', `--docker=host=${daemon.env.DOCKER_HOST}`)
    const { daemonOf } = await import('../../src/net/docker/address.ts')
    const { DOCKER_CONFIG } = daemon.env
    expect(daemonOf({ DOCKER_CONFIG, DOCKER_CONTEXT: 'own' }, 'linux').endpoint).toEqual({
      path: daemon.socket,
    })
  })

  it('reaches a daemon over TLS, with a client certificate', async () => {
    const folder = scratch()
    const pair = await makeCertificates(folder)
    const options = { ...pair('server'), ca: pair('ca').cert, requestCert: true }
    const front = await listen(tls.createServer(options, toDaemon))
    const { cert, key } = pair('client')
    const env = { DOCKER_HOST: `tcp://127.0.0.1:${front.port}`, DOCKER_TLS_VERIFY: '1' }
    const withFiles = (files) => ({
      env: { ...env, DOCKER_CERT_PATH: scratch({ 'cert.pem': cert, 'key.pem': key, ...files }) },
    })
    await expectVerdict("container('cache')", 'true', /is running/, withFiles({ 'ca.pem': options.ca }))
    await expectVerdict(
      "not container('cache')",
      'error',
      /certificate/,
      withFiles({ 'ca.pem': pair('self').cert }),
    )
    await front.close()
  })

  it('knows a Compose project by its folder, and its services by name', async () => {
    const healthcheck = { test: ['CMD-SHELL', HEALTH], interval: '300ms' }
    const cwd = project('My Shop', { api: { command: IDLE, healthcheck }, migrate: 'true' })
    const options = { workingDirectory: cwd }
    await expectVerdict('compose()', 'false', /myshop has no containers/, options)
    await daemon.compose(cwd, 'up', '-d', '--scale', 'api=2')
    await daemon.docker('wait', 'myshop_migrate_1')
    await daemon.compose(cwd, 'run', '-d', 'migrate', 'sh', '-c', 'exit 9')
    await daemon.docker('exec', 'myshop_api_1', 'sh', '-c', 'touch /ready')
    await expectVerdict("container('myshop_api_1')", 'true', /is healthy/, { wait })
    await expectVerdict('compose()', 'false', /myshop is not ready: myshop_api_2 is/, options)
    await expectVerdict("container('api')", 'false', /myshop_api_2 is/, options)
    await daemon.docker('exec', 'myshop_api_2', 'sh', '-c', 'touch /ready')
    await expectVerdict("compose() and container('api')", 'true', /with 3 containers/, { ...options, wait })
    await expectVerdict("compose('myshop') and container('api')", 'true', /myshop_api_2 is healthy/)
    await expectVerdict('compose()', 'true', /migrate_1 has exited with 0/, {
      ...options,
      start: 'sleep 600',
    }).then(({ start }) => start.stop())
    await expectVerdict("not compose('myshpo')", 'error', /myshop is running/, { strict: true })

    const other = project('blog', { api: 'echo "bad config"; exit 2' })
    await expectVerdict("container('api')", 'false', /only in myshop/, { workingDirectory: other })
    await daemon.compose(other, '-p', 'renamed', 'up', '-d')
    await daemon.docker('wait', 'renamed_api_1')
    const failed = await expectVerdict('compose()', 'false', /renamed_api_1 has exited with 2/, {
      workingDirectory: other,
      wait,
    })
    expect(failed.checks[0].evidence).toMatchObject([{ lines: ['bad config'] }])
    await expectVerdict("not container('api')", 'error', /projects myshop, renamed; choose one/)
    await expectVerdict("container('api', project='myshop')", 'true', /is healthy/)
    await expectVerdict("container('api')", 'true', /is healthy/, { env: { COMPOSE_PROJECT_NAME: 'myshop' } })
  })

  it('doubts a stopped project, and waits for the start command to start it again', async () => {
    const cwd = project('again', { web: `echo up; ${IDLE}` })
    await daemon.compose(cwd, 'up', '-d')
    await expectVerdict("container('web', log='up')", 'true', /has printed/, { workingDirectory: cwd, wait })
    await daemon.compose(cwd, 'stop')
    await expectVerdict('compose()', 'error', /every container of again has exited/, {
      workingDirectory: cwd,
      strict: true,
    })
    const args = ['--start', 'docker-compose up', '--wait', wait, "all: compose()\nweb: container('web')"]
    const run = await runCli(args, { cwd, env: daemon.env })
    expect(run, run.log).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/(again_web_1 is running[^]*){2}/),
    })
  })

  it('waits until `up -d` has replaced the previous stack, and reached the end of its chain', async () => {
    const healthcheck = { test: ['CMD-SHELL', 'true'], interval: '1s' }
    const cwd = project('chain', {
      db: { command: IDLE, healthcheck },
      web: { command: IDLE, depends_on: { db: { condition: 'service_healthy' } } },
    })
    const ids = () => daemon.docker('ps', '-q', '--filter=name=chain_')
    const options = { workingDirectory: cwd, wait }
    await expectVerdict('compose()', 'true', /with 2 containers/, {
      ...options,
      start: 'docker-compose up -d',
    })
    const before = await ids()
    const start = 'docker-compose up -d --force-recreate && sleep 600'
    const report = await expectVerdict('compose()', 'true', /with 2 containers/, { ...options, start })
    const after = (await ids()).split('\n')
    await report.start.stop()
    expect(after.filter((id) => !before.includes(id))).toHaveLength(2)
  })

  it('does not take a container that only has the labels of its image for the service', async () => {
    const labels = ['project=built', 'service=app', 'version=2.29.1']
    await daemon.start('stray', IDLE, ...labels.map((label) => `--label=com.docker.compose.${label}`))
    await expectVerdict("container('app')", 'false', /app does not exist/)
    await expectVerdict("compose('built')", 'false', /has no containers/)
  })

  it('tells one that is done from one that is not ready, and counts its lines', async () => {
    const script = 'echo ready; echo ready; until test -f /end; do sleep 0.1; done'
    await daemon.start('job', script, '--health-cmd=true', '--health-interval=1h')
    await daemon.start('crash', 'exit 3')
    await daemon.start('twice', `echo ready; echo ready; ${IDLE}`)
    await daemon.docker('wait', 'crash')
    const strict = { strict: true }
    await expectVerdict("not container('job')", 'error', /not healthy yet.*done=true/, strict)
    await expectVerdict("not container('crash')", 'error', /exited with 3.*done=true/, strict)
    await expectVerdict("container('job', done=true)", 'false', /is still running/)
    await expectVerdict("container('crash', done=true)", 'false', /exited with 3/, { wait })
    await expectVerdict("container('twice', log='ready', times=2)", 'true', /'ready' 2 times/, { wait })
    await expectVerdict("container('twice', log='ready', times=3)", 'false', /2 times, wanted 3/)
    await expectVerdict("not container('twice', log='FATAL')", 'true', /not printed/, strict)

    await daemon.docker('exec', '-d', 'job', 'sh', '-c', 'touch /end')
    await expectVerdict("container('job', done=true)", 'true', /exited with 0/, { wait, ...strict })
    await expectVerdict("container('job', done=true, log='ready')", 'true', /has printed/)
    await expectVerdict("container('job', done=true, log='other')", 'false', /not printed/, { wait })
    const beside = await expectVerdict("container('job', done=true)", 'true', /with 0/, {
      start: 'sleep 600',
    })
    await beside.start.stop()
    await daemon.docker('kill', 'twice')
    await daemon.docker('wait', 'twice')
    await expectVerdict("not container('job') and not container('twice')", 'true', /./, strict)
  })

  describeOnWindows('from Windows', ({ runNode }) => {
    it('goes through a named pipe', async () => {
      const bridge = await listen(net.createServer(toDaemon))
      const env = { DOCKER_HOST: `npipe:////./pipe/antgate-${bridge.port}` }
      const script = `
        const net = require('node:net')
        const { evaluate } = require(${JSON.stringify(windowsPath(`${ROOT}/dist/bundle/index.js`))})
        net.createServer((pipe) => pipe.on('error', () => {}).pipe(net.connect(${bridge.port}, '127.0.0.1').on('error', () => {})).pipe(pipe))
          .listen(${JSON.stringify(`\\\\.\\pipe\\antgate-${bridge.port}`)}, async () => {
            console.log((await evaluate("container('cache')")).reason)
            process.exit()
          })`
      expect((await runNode(['-e', script], { env })).log).toContain('cache is running')
      await bridge.close()
    })
  })
})
