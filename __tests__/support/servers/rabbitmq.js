import { freePort } from '../listen.js'
import { scratch, writeFiles } from '../scratch.js'
import { makeCertificates } from './certificates.js'
import { startProcess } from './process.js'

// The rabbitmq-server on PATH is a wrapper that switches to the system's user and folders.
const SERVER = '/usr/lib/rabbitmq/bin/rabbitmq-server'

export const RABBITMQ_PROGRAMS = [SERVER, 'epmd', 'openssl']

/** Prepares a broker with the single user `app` and its own port mapper (epmd). Both listen only on loopback. */
export async function prepareRabbitmq({ password, vhost }) {
  const folder = scratch()
  const [port, tlsPort, mapperPort, distributionPort] = await Promise.all(Array.from({ length: 4 }, freePort))
  await makeCertificates(folder)
  writeFiles(folder, {
    plugins: '[].',
    'env.conf': '',
    'rabbitmq.conf': `listeners.tcp.1 = 127.0.0.1:${port}
listeners.ssl.1 = 127.0.0.1:${tlsPort}
ssl_options.certfile = ${folder}/server.pem
ssl_options.keyfile = ${folder}/server.key
default_user = app
default_pass = ${password}
default_vhost = ${vhost}
`,
  })
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    LANG: 'C.UTF-8',
    ERL_EPMD_ADDRESS: '127.0.0.1',
    ERL_EPMD_PORT: mapperPort,
    ERL_FLAGS: '-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +S 1 +sbwt none',
    RABBITMQ_NODENAME: 'antgate@localhost',
    RABBITMQ_DIST_PORT: distributionPort,
    RABBITMQ_CONF_ENV_FILE: `${folder}/env.conf`,
    RABBITMQ_CONFIG_FILE: `${folder}/rabbitmq.conf`,
    RABBITMQ_ENABLED_PLUGINS_FILE: `${folder}/plugins`,
    RABBITMQ_MNESIA_BASE: `${folder}/data`,
    RABBITMQ_LOG_BASE: `${folder}/log`,
    RABBITMQ_LOGS: '-',
    // This makes the script exec the broker, so that one signal stops it.
    RABBITMQ_ALLOW_INPUT: 'true',
    RABBITMQ_SERVER_START_ARGS: '-noinput',
  }
  return {
    folder,
    port,
    tlsPort,
    async start() {
      const mapper = startProcess('epmd', [], { env })
      await mapper.listening(mapperPort)
      const broker = startProcess(SERVER, [], { env, cwd: folder, stopSignal: 'SIGKILL' })
      return { ...broker, stop: () => broker.stop().then(mapper.stop) }
    },
  }
}
