import net from 'node:net'
import { freePort, listen } from '../listen.js'
import { scratch } from '../scratch.js'
import { runToEnd, startProcess, tool } from './process.js'

const LIBRARIES = tool('kafka-please/kafka/libs')

export const OLD_KAFKA_PROGRAMS = ['java', 'kcat', LIBRARIES]

/** Returns a cluster's metadata as kcat reports it, without naming a topic. */
export const kcatMetadata = async (brokers) =>
  JSON.parse((await runToEnd('kcat', ['-LJ', '-b', brokers])).stdout)

/** librdkafka's mock cluster of three brokers, with the topic `jobs`. */
export async function startMockCluster() {
  const server = startProcess('kcat', ['-C', '-b', 'none', '-t', 'jobs', '-X', 'test.mock.num.brokers=3'], {
    stopSignal: 'SIGKILL',
  })
  await server.logged(/Reached end of topic/)
  return { ...server, brokers: /replaced with (\S+)/.exec(server.log())[1] }
}

/** Kafka 0.9 with its ZooKeeper. It creates every topic that a client names. */
export async function startOldKafka() {
  const [keeperPort, port] = [await freePort(), await freePort()]
  const cwd = scratch({
    'keeper.properties': `dataDir=keeper\nclientPort=${keeperPort}\nclientPortAddress=127.0.0.1\n`,
    'kafka.properties': `broker.id=1\nlisteners=PLAINTEXT://127.0.0.1:${port}\nlog.dirs=logs
zookeeper.connect=127.0.0.1:${keeperPort}\nzookeeper.connection.timeout.ms=120000\nzookeeper.session.timeout.ms=60000
log.cleaner.enable=false\nnum.partitions=2\n`,
  })
  const flags = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmx256m', '-cp', `${LIBRARIES}/*`]
  const java = (...args) => startProcess('java', [...flags, ...args], { cwd, stopSignal: 'SIGKILL' })
  const keeper = java('org.apache.zookeeper.server.ZooKeeperServerMain', 'keeper.properties')
  await keeper.listening(keeperPort)
  const broker = java('kafka.Kafka', 'kafka.properties')
  return { port, listening: () => broker.listening(port), stop: () => broker.stop().then(keeper.stop) }
}

const int = (size, value) =>
  Buffer.from(new BigInt64Array([BigInt(value)]).buffer)
    .subarray(0, size)
    .reverse()
const text = (value) => [int(2, value.length), Buffer.from(value)]
const list = (items, write) => [int(4, items.length), items.map(write)]

/**
 * A mock of a current broker, since neither real test broker is one: it supports only version 4 of Metadata.
 * `topics` maps names to their partitions' leaders or to an error code, `advertised` replaces the broker's
 * own host and port, and `asked` collects the request bodies.
 */
export async function startKafkaMock({ topics = {}, brokers = [1], demandsLogin = false, advertised }) {
  const asked = []
  const partition = (leader, index) => [
    int(2, leader < 0 ? 5 : 0),
    int(4, index),
    int(4, leader),
    list([1], (id) => int(4, id)),
    list([], int),
  ]
  const topic = ([name, state]) => [
    int(2, Array.isArray(state) ? 0 : state),
    text(name),
    int(1, 0),
    list(Array.isArray(state) ? state : [], partition),
  ]
  function respond(api, body, port) {
    if (api === 18)
      return [
        int(2, 0),
        list(
          [
            [3, 4, 4],
            [18, 0, 0],
          ],
          (row) => row.map((each) => int(2, each)),
        ),
      ]
    asked.push(body)
    const name = body.readInt32BE(0) === 1 && body.toString('utf8', 6, 6 + body.readInt16BE(4))
    const wanted = body.readInt32BE(0) < 0 ? Object.entries(topics) : name ? [[name, topics[name] ?? 3]] : []
    const broker = (id) => [
      int(4, id),
      text(advertised?.host ?? '127.0.0.1'),
      int(4, advertised?.port ?? port),
      int(2, -1),
    ]
    return [int(4, 0), list(brokers, broker), text('cluster'), int(4, 1), list(wanted, topic)]
  }
  const serve = (socket) =>
    socket.on('data', (bytes) => {
      for (let rest = bytes; rest.length > 0; rest = rest.subarray(4 + rest.readInt32BE(0))) {
        const [api, version] = [rest.readInt16BE(4), rest.readInt16BE(6)]
        if (api === 3 && (demandsLogin || version !== 4)) return socket.end()
        const body = rest.subarray(14 + rest.readInt16BE(12), 4 + rest.readInt32BE(0))
        const isTooNew = api === 18 && version > 0
        const parts = isTooNew
          ? [int(2, 35), list([[18, 0, 0]], (row) => row.map((each) => int(2, each)))]
          : respond(api, body, socket.localPort)
        const reply = Buffer.concat([rest.subarray(8, 12), parts].flat(Infinity))
        socket.write(Buffer.concat([int(4, reply.length), reply]))
      }
    })
  return { ...(await listen(net.createServer(serve))), asked }
}
