import tls from 'node:tls'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import {
  kcatMetadata,
  OLD_KAFKA_PROGRAMS,
  startKafkaMock,
  startMockCluster,
  startOldKafka,
} from '../support/servers/kafka.js'
import { makeCertificates } from '../support/servers/certificates.js'
import { pipeTo, UNKNOWN_HOST } from '../support/servers/loopback.js'
import { runToEnd } from '../support/servers/process.js'
import { expectInProcess, expectVerdict, itGivesInProcess } from '../support/servers/verdicts.js'
import { freePort, listen } from '../support/listen.js'
import { scratch } from '../support/scratch.js'
import { describeWith } from '../support/needs.js'

describeWith(['kcat'], "kafka, with librdkafka's mock cluster", () => {
  let cluster, closed
  beforeAll(async () => ([cluster, closed] = [await startMockCluster(), await freePort()]))
  afterAll(() => cluster?.stop())

  itGivesInProcess(
    [
      ["kafka('ONE')", 'true', 'has 3 brokers'],
      [
        "kafka('PLAINTEXT://localhost:CLOSED, PLAINTEXT://ONE', 'jobs')",
        'true',
        'has a leader for 4 of 4 partitions',
      ],
      ['<kafka brokers="ALL" topic="jobs"/>', 'true', 'has a leader'],
      ['kafka(fromJSON(\'["localhost:CLOSED", "ONE"]\'))', 'true', 'has 3 brokers'],
      ["kafka('localhost:CLOSED')", 'false', 'refused the connection'],
    ],
    () => ({ words: { ALL: cluster.brokers, ONE: cluster.brokers.split(',')[0], CLOSED: closed } }),
  )

  it('creates no topic', async () => {
    await expectVerdict(`kafka('${cluster.brokers}', topic='other')`, 'false', "no topic 'other'")
    expect((await kcatMetadata(cluster.brokers)).topics.map(({ topic }) => topic)).toEqual(['jobs'])
  })
})

describeWith(OLD_KAFKA_PROGRAMS, 'kafka, with a real broker', () => {
  it(
    'waits for the broker, creates no topic, and sees one that another client makes',
    { timeout: 240_000 },
    async () => {
      const server = await startOldKafka()
      onTestFinished(server.stop)
      const broker = `127.0.0.1:${server.port}`
      const kcat = (...args) =>
        runToEnd('kcat', [
          '-L',
          '-b',
          broker,
          '-X',
          'api.version.request=false',
          '-X',
          'broker.version.fallback=0.9.0.1',
          '-m',
          '60',
          ...args,
        ])
      await server.listening()
      await expectInProcess(`kafka('${broker}')`, 'true', `has 1 broker (${broker})`, { wait: '90s' })
      await expectInProcess(`kafka('${broker}', topic='jobs')`, 'false', "no topic 'jobs'")
      expect((await kcat()).stdout).toContain('0 topics')
      await kcat('-t', 'jobs')
      await expectInProcess(`kafka('${broker}', topic='jobs')`, 'true', '2 of 2 partitions', { wait: '1m' })
    },
  )
})

describeWith(['kcat', 'openssl'], 'kafka, with a stand-in for a broker of today', () => {
  const topics = { jobs: [1, 1], half: [1, -1], fresh: 5, secret: 29 }
  let broker
  beforeAll(async () => (broker = await startKafkaMock({ topics })))
  afterAll(() => broker?.close())

  it('has a stand-in that kcat understands', async () => {
    const seen = await kcatMetadata(`127.0.0.1:${broker.port}`)
    const half = seen.topics.find(({ topic }) => topic === 'half')
    expect(half.partitions.map(({ leader }) => leader)).toEqual([1, -1])
  })

  itGivesInProcess(
    [
      ["kafka('HOST')", 'true', 'has 1 broker'],
      ["kafka('HOST', topic='jobs')", 'true', '2 of 2 partitions'],
      ["kafka('HOST', topic='half')", 'false', '1 of 2 partitions'],
      ["kafka('HOST', topic='fresh')", 'false', '0 of 0 partitions'],
      ["not kafka('HOST', topic='secret')", 'true?', 'refuses the login'],
      ["not kafka('HOST', topic='none')", 'true', "no topic 'none'"],
    ],
    () => ({ words: { HOST: `localhost:${broker.port}` } }),
  )

  it('speaks TLS', async () => {
    const cwd = scratch()
    const certificate = (await makeCertificates(cwd))('server')
    const { port, close } = await listen(
      tls.createServer(certificate, (socket) =>
        pipeTo(
          broker.port,
          socket.on('error', () => {}),
        ),
      ),
    )
    onTestFinished(close)
    await expectInProcess(`kafka('localhost:${port}', 'jobs', ca='ca.pem')`, 'true', '2 of 2', { cwd })
    await expectInProcess(`kafka('SSL://localhost:${port}')`, 'false', 'unknown issuer')
  })

  it('forbids the broker to create the topic', async () => {
    await expectInProcess(`kafka('localhost:${broker.port}', 'new')`, 'false', 'no topic')
    expect(broker.asked.at(-1).toString('latin1')).toBe('\0\0\0\x01\0\x03new\0')
  })

  it('tries an advertised address on loopback, and names any other', async () => {
    const advertised = { host: 'localhost', port: await freePort() }
    const { port, close } = await startKafkaMock({ advertised })
    onTestFinished(close)
    const condition = `kafka('127.0.0.1:${port}')`
    await expectVerdict(condition, 'false', `to localhost:${advertised.port}, which refused the connection`)
    await expectInProcess(`not ${condition}`, 'true?', 'so it is running')
    advertised.port = broker.port
    await expectInProcess(condition, 'true', /has 1 broker \(localhost:\d+\)$/)
    advertised.host = UNKNOWN_HOST
    await expectInProcess(condition, 'true', `it advertises ${UNKNOWN_HOST}:${broker.port}, which`)
  })

  describe.each([
    [{ brokers: [] }, 'knows no broker yet'],
    [{ demandsLogin: true }, 'SASL'],
  ])('%j', (state, reason) => {
    it('is false', async () => {
      const { port, close } = await startKafkaMock(state)
      onTestFinished(close)
      await expectInProcess(`kafka('localhost:${port}')`, 'false', reason)
    })
  })
})
