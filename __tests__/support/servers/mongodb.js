// A mock, because no MongoDB server can be installed from the registries that the tests use. It implements as
// much of the wire protocol as the official driver needs for a handshake, a SCRAM-SHA-256 login and a ping.
import { createHash, createHmac, pbkdf2Sync } from 'node:crypto'
import net from 'node:net'
import tls from 'node:tls'
import { BSON } from 'mongodb'
import { listen } from '../listen.js'

const [OP_REPLY, OP_QUERY, OP_MSG] = [1, 2004, 2013]
const SALT = Buffer.from('salt of the mock')
const REFUSED = { ok: 0, code: 18, errmsg: 'Authentication failed.' }
const hmac = (key, text) => createHmac('sha256', key).update(text).digest()

function scram({ saslStart, payload }, session, users) {
  const message = payload.toString('utf8')
  const step = (text, done) => ({ ok: 1, conversationId: 1, done, payload: Buffer.from(text) })
  if (saslStart) {
    const [bare, user, nonce] = /n=([^,]+),r=(.*)/.exec(message)
    const challenge = `r=${nonce}more,s=${SALT.toString('base64')},i=4096`
    Object.assign(session, { user, soFar: `${bare},${challenge}` })
    return step(challenge, false)
  }
  const [withoutProof, proof] = message.split(',p=')
  const [salted, whole] = [
    pbkdf2Sync(users[session.user] ?? '', SALT, 4096, 32, 'sha256'),
    `${session.soFar},${withoutProof}`,
  ]
  const key = hmac(salted, 'Client Key')
  const expected = hmac(createHash('sha256').update(key).digest(), whole).map((byte, at) => byte ^ key[at])
  if (expected.toString('base64') !== proof) return REFUSED
  return step(`v=${hmac(hmac(salted, 'Server Key'), whole).toString('base64')}`, true)
}

/** `hello` holds the fields of the server's reply to the hello command, and tests may change it. */
export async function startMongodb({ hello = { isWritablePrimary: true }, users = {}, certificate } = {}) {
  const member = { hello }
  function respond(command, session) {
    if (command.saslStart || command.saslContinue) return scram(command, session, users)
    if (!(command.hello ?? command.ismaster)) return { ok: 1 }
    const ismaster = member.hello.isWritablePrimary ?? false
    return {
      ok: 1,
      minWireVersion: 0,
      maxWireVersion: 21,
      saslSupportedMechs: ['SCRAM-SHA-256'],
      ismaster,
      ...member.hello,
    }
  }
  function serve(socket) {
    const session = {}
    socket
      .on('error', () => {})
      .on('data', (bytes) => {
        const isQuery = bytes.readInt32LE(12) === OP_QUERY
        const at = isQuery ? bytes.indexOf(0, 20) + 9 : 21
        const reply = BSON.serialize(
          respond(BSON.deserialize(bytes.subarray(at, at + bytes.readInt32LE(at))), session),
        )
        const header = Buffer.alloc(isQuery ? 36 : 21)
        header.writeInt32LE(header.length + reply.length)
        header.writeInt32LE(bytes.readInt32LE(4), 8)
        header.writeInt32LE(isQuery ? OP_REPLY : OP_MSG, 12)
        if (isQuery) header.writeInt32LE(1, 32)
        socket.write(Buffer.concat([header, reply]))
      })
  }
  const server = await listen(certificate ? tls.createServer(certificate, serve) : net.createServer(serve))
  return Object.assign(member, server, { address: `127.0.0.1:${server.port}` })
}
