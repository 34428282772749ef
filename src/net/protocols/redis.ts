import type net from 'node:net'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { secure } from '../transport/tls.js'
import type { Service, ServiceCheck } from './service.js'
import { converse, demandsLogin, endpointOf, notThisServer, readReply, tlsByScheme } from './session.js'

/** Every command used here is answered with one line: `+` and a word, or `-` and an error. */
async function call(socket: net.Socket, ...words: string[]): Promise<{ isError: boolean; text: string }> {
  socket.write(
    `*${words.length}\r\n${words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join('')}`,
  )
  const reply = await readReply(socket, (bytes) => bytes.includes('\n') || !/^[+-]/.test(bytes.toString()))
  const [, sign, text = ''] = /^([+-])(.*)\r\n/.exec(reply.toString()) ?? []
  if (!sign) throw notThisServer('Redis')
  return { isError: sign === '-', text }
}

async function ask(socket: net.Socket, service: Service): Promise<Finding> {
  const { user, password, database } = service
  if (password !== undefined) {
    const { isError, text } = await call(socket, 'AUTH', ...(user ? [user] : []), password)
    // A server without AUTH repeats the command's arguments, perhaps cut short.
    if (isError)
      return finding(false, `did not accept the login: ${quote(text.replace(/, with args.*/, ''))}`)
  }
  const { isError, text } = await call(socket, 'PING')
  if (isError && password === undefined && text.startsWith('NOAUTH')) return demandsLogin(service)
  if (isError) return finding(false, `is not ready: ${quote(text)}`)
  if (text !== 'PONG') throw notThisServer('Redis')
  const selected = database && database !== '0' ? await call(socket, 'SELECT', database) : undefined
  if (selected?.isError) return finding(false, `refuses the database ${database}: ${quote(selected.text)}`)
  return finding(true, `${password === undefined ? '' : 'accepts the login and '}answers PING`)
}

export const checkRedis: ServiceCheck = async (given, context) => {
  if (!/^\d*$/.test(given.database ?? ''))
    throw new GateError(`the database ${quote(given.database ?? '')} is not a number`, { attribute: 'url' })
  // As for redis-cli, a lone word before the @ is the password.
  const isLone = given.password === undefined && given.secrets.includes(given.user ?? '')
  const service = isLone ? { ...given, user: undefined, password: given.user } : given
  const tls = await tlsByScheme(service, ['rediss', 'valkeys'], context)
  return converse(service, endpointOf(service, 6379), context, async (socket, signal) =>
    ask(tls ? await secure(socket, service.host, tls, signal) : socket, service),
  )
}
