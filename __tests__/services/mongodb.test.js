import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { makeCertificates } from '../support/servers/certificates.js'
import { startMongodb } from '../support/servers/mongodb.js'
import { expectVerdict, itGivesInProcess } from '../support/servers/verdicts.js'
import { freePort } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { startAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

describeWith(['openssl'], 'mongodb, with a stand-in', () => {
  const cwd = scratch()
  let servers, closed
  beforeAll(async () => {
    const certificate = (await makeCertificates(cwd))('server')
    closed = await freePort()
    const mapped = { setName: 'rs0', hosts: [`localhost:${closed}`], me: `localhost:${closed}` }
    servers = {
      ALONE: await startMongodb({ users: { app: 'p@ss/w:rd' } }),
      SECURE: await startMongodb({ certificate }),
      GHOST: await startMongodb({ hello: { isreplicaset: true } }),
      PRIMARY: await startMongodb(),
      SECONDARY: await startMongodb(),
      ORPHAN: await startMongodb(),
      MAPPED: await startMongodb({
        hello: { ...mapped, isWritablePrimary: true },
        users: { app: 'sesame-1' },
      }),
      ELECTING: await startMongodb({ hello: { ...mapped, secondary: true } }),
    }
    const { PRIMARY, SECONDARY, ORPHAN } = servers
    const set = { setName: 'rs0', hosts: [PRIMARY.address, SECONDARY.address], primary: PRIMARY.address }
    PRIMARY.hello = { ...set, isWritablePrimary: true }
    SECONDARY.hello = { ...set, secondary: true }
    ORPHAN.hello = { setName: 'rs0', hosts: [ORPHAN.address], secondary: true }
  })
  afterAll(() => Promise.all(Object.values(servers).map((server) => server.close())))
  const addresses = () => Object.entries(servers).map(([name, { address }]) => [name, address])

  itGivesInProcess(
    [
      ["mongodb('ALONE')", 'true', 'answers a ping'],
      ["mongodb('mongodb://localhost:CLOSED')", 'false', 'refused the connection'],
      ["mongodb('mongodb://app:p@ss/w:rd@ALONE/shop?authSource=admin')", 'true', 'accepts the login'],
      ['<mongodb url="mongodb://ALONE" user="app" password="p@ss/w:rd"/>', 'true', 'accepts the login'],
      ["mongodb('mongodb://app:wrong-one@ALONE')", 'false', 'Authentication failed'],
      ["mongodb('mongodb://app@ALONE', password=env.UNSET)", 'false', 'the one that was given is empty'],
      ["not mongodb('mongodb://app:wrong-one@ALONE')", 'true?', 'refuses the login'],
      ["mongodb('mongodb://GHOST')", 'false', 'has not been initiated'],
      ["mongodb('mongodb://GHOST/?directConnection=true')", 'false', 'has not been initiated'],
      ["mongodb('mongodb://ORPHAN')", 'false', /no writable primary: \S+ is a secondary/],
      ["mongodb('mongodb://ORPHAN/?directConnection=true')", 'false', 'is a secondary'],
      ["mongodb('mongodb://ORPHAN/?readPreference=secondaryPreferred')", 'true', 'answers a ping'],
      ["mongodb('mongodb://SECONDARY')", 'true', 'answers a ping'],
      ["mongodb('mongodb://SECONDARY/?directConnection=true')", 'true', 'answers a ping'],
      ["mongodb('mongodb://localhost:CLOSED,PRIMARY/?replicaSet=rs0')", 'true', 'answers a ping'],
      ["mongodb('mongodb://PRIMARY/?replicaSet=other')", 'false', 'member of the replica set'],
      ["mongodb('mongodb://ALONE/?replicaSet=rs0')", 'false', 'member of the replica set'],
      ["mongodb('MAPPED')", 'true', /answers a ping; its replica set advertises it as localhost:\d+/],
      ["mongodb('mongodb://app:sesame-1@MAPPED/shop')", 'true', 'accepts the login'],
      ["mongodb('mongodb://app:wrong-one@MAPPED/shop')", 'false', 'Authentication failed'],
      ["mongodb('mongodb://MAPPED/?replicaSet=rs0')", 'false', /advertises it as .* directConnection=true/],
      ["mongodb('mongodb://MAPPED/?replicaSet=rs0&directConnection=true')", 'true', /answers a ping$/],
      ["mongodb('mongodb://ELECTING')", 'false', 'is a secondary'],
      ["mongodb('mongodb://ALONE/?compressors=zstd,snappy&uuidRepresentation=standard')", 'true', 'a ping'],
      [
        "mongodb('mongodb://ALONE/a?retryWrites=true&w=majority&waitQueueMultiple=5&connect=false&')",
        'true',
        'a ping',
      ],
      ["mongodb('mongodb://ALONE/?uuidRepresentation=standard&replicaSet=rs0')", 'false', 'member of the'],
      ["mongodb('mongodb://SECURE', ca='ca.pem')", 'true', 'answers a ping'],
      ["mongodb('mongodb://SECURE', insecure=true)", 'true', 'answers a ping'],
      ["mongodb('mongodb://SECURE/?tls=true')", 'false', 'unknown issuer'],
      ["not mongodb('mongodb://ALONE/?replicaSte=rs0')", 'error', 'replicaste is not supported'],
    ],
    () => ({ cwd, words: { ...Object.fromEntries(addresses()), CLOSED: closed } }),
  )

  it('logs in through the bundled driver, and shows the password nowhere', async () => {
    const condition = `mongodb('mongodb://app:p%40ss%2Fw%3Ard@localhost:${servers.ALONE.port}')`
    const { everything, stderr } = await expectVerdict(
      { condition, summary: true },
      'true',
      'accepts the login',
    )
    expect(everything).not.toMatch(/p@ss|p%40ss/)
    expect(stderr).toBe('')
  })

  it('waits for a replica set to be initiated', async () => {
    const member = await startMongodb({ hello: { isreplicaset: true } })
    onTestFinished(member.close)
    const waiter = startAction({ condition: `mongodb('mongodb://${member.address}')`, wait: '50s' })
    await waiter.logged(/has not been initiated/)
    member.hello = { setName: 'rs0', hosts: [member.address], isWritablePrimary: true }
    expect((await waiter.done).result).toBe('true')
  })
})
