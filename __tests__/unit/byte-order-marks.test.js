import http from 'node:http'
import { text as joined } from 'node:stream/consumers'
import { expect, it, onTestFinished } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { decodeChunks } from '../../src/support/transcode.ts'
import { listen } from '../support/listen.js'

const utf32le = (text) => Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)).buffer)
const ENCODERS = Object.entries({
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-32LE': utf32le,
  'UTF-32BE': (text) => utf32le(text).swap32(),
})

it.each(ENCODERS)(
  'http() reads %s by its mark, which wins over the charset, or by name',
  async (name, encode) => {
    const server = await listen(
      http.createServer(({ url }, response) => {
        response.setHeader('content-type', `text/plain; charset=${url === '/marked' ? 'iso-8859-1' : name}`)
        response.end(encode(url === '/marked' ? '\ufeffprêt' : 'prêt'))
      }),
    )
    onTestFinished(server.close)
    for (const url of [`${server.url}/marked`, `${server.url}/named`]) {
      const { result, reason } = await evaluate(
        `http('${url}', contains='prêt') and http('${url}', matches='^prêt$') and not http('${url}', contains='pret')`,
      )
      expect(result, reason).toBe('true')
    }
  },
)

it.each(ENCODERS)('finds the mark of %s in a body that comes byte by byte', async (_, encode) => {
  async function* trickle() {
    for (const byte of encode('\ufeffprêt')) yield Buffer.of(byte)
  }
  expect(await joined(decodeChunks(trickle(), undefined, 'windows-1252'))).toMatch(/^\ufeff?prêt$/)
})

it('does not wait for more of a body that is shorter than a mark, and cannot be one', async () => {
  async function* brief() {
    yield Buffer.from('ok')
    throw new Error('read on')
  }
  expect((await decodeChunks(brief()).next()).value).toBe('ok')
})
