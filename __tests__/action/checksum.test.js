import { execFileSync } from 'node:child_process'
import { createHash, randomBytes } from 'node:crypto'
import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { runAction, startAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const sha256 = (content) => createHash('sha256').update(content).digest('hex')
const [RIGHT, WRONG] = [sha256('content'), sha256('other')]
const NAME = 'café app.zip'
const CHECK = `checksum('${NAME}', 'SHA-256', fileext='.sum')`
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
const certutil = (heading, digest) =>
  `${heading}\r\n${digest}\r\nCertUtil: -hashfile command completed successfully.\r\n`

const withSidecar = (content, condition = CHECK) =>
  runAction(condition, { cwd: scratch({ [NAME]: 'content', [`${NAME}.sum`]: content }) })

describe('checksum files', () => {
  const FORMS = {
    'upper case, among blanks': (digest) => `\n ${digest.toUpperCase()} \n\n`,
    'text mode': (digest) => `${digest}  ${NAME}\n`,
    'binary mode, with a BOM and CRLF': (digest) => `\ufeff${digest} *${NAME}\r\n`,
    'standard input': (digest) => `${digest}  -\n`,
    'a tag, in UTF-16': (digest) => utf16(`SHA256 (${NAME}) = ${digest}\r\n`),
    openssl: (digest) => `SHA2-256(${NAME})= ${digest}\n`,
    certutil: (digest) => utf16(certutil(`SHA256 hash of ${NAME}:`, digest)),
    'an old, French certutil': (digest) =>
      certutil('Hachage SHA256 de app.zip :', digest.replace(/..\B/g, '$& ')),
    'a list in Latin-1': (digest) =>
      Buffer.from(`# sums\n${RIGHT}  first\n${digest}  dist/${NAME}\n`, 'latin1'),
    'a list with the name in two folders': (digest) => `${RIGHT}  old/${NAME}\n${digest}  ./${NAME}\n`,
    'a list of algorithms': (digest) => `MD5 (${NAME}) = ${'0'.repeat(32)}\nSHA256 (${NAME}) = ${digest}\n`,
  }

  it.each(Object.entries(FORMS))('reads %s', async (_, write) => {
    const [right, wrong] = await Promise.all([withSidecar(write(RIGHT)), withSidecar(write(WRONG))])
    const seen = `checksum ${NAME} has the SHA-256 digest ${RIGHT}`
    expect([right.result, right.reason]).toEqual(['true', `${seen}, as ${NAME}.sum says`])
    expect([wrong.result, wrong.reason]).toEqual(['false', `${seen}, but ${NAME}.sum has another`])
  })

  it.each([
    ['<html>Not found</html>', 'holds no digest'],
    [`${RIGHT}  a\n${RIGHT}  b\n`, `lists 2 files, but not ${NAME}`],
    [`${RIGHT}  ${NAME}\n${WRONG}  ${NAME}\n`, 'has another'],
    ['0'.repeat(32), 'has one of another length; check algorithm'],
  ])('is false for %j', async (content, reason) => {
    expect(await withSidecar(content)).toMatchObject({
      result: 'false',
      reason: expect.stringContaining(reason),
    })
  })

  it('keeps to a format that is named', async () => {
    const strict = CHECK.replace(/\)$/, ", format='MD5SUM')")
    expect((await withSidecar(`${RIGHT}  ${NAME}`, strict)).result).toBe('true')
    expect((await withSidecar(RIGHT, strict)).reason).toContain('holds no digest in the format MD5SUM')
  })

  it('waits for the file, and then for its checksum file', async () => {
    const cwd = scratch()
    const step = startAction({ condition: CHECK, wait: '50s' }, { cwd })
    await step.logged(/zip does not exist/)
    writeFiles(cwd, { [NAME]: 'content' })
    await step.logged(/has no checksum file/)
    writeFiles(cwd, { [`${NAME}.sum`]: RIGHT })
    expect((await step.done).result).toBe('true')
  })
})

describeWith(['sha256sum'], 'what sha256sum writes', () => {
  it.each(['--text', '--binary', '--tag'])('%s, for names that it escapes', async (mode) => {
    const files = { 'a\nb.bin': '1', 'c (1) = d.bin': '2', '*e.bin': '3' }
    const cwd = scratch(files)
    const listing = execFileSync('sha256sum', [mode, ...Object.keys(files)], { cwd })
    for (const name of Object.keys(files)) writeFiles(cwd, { [`${name}.SHA-256`]: listing })
    const { reason } = await runAction("checksum(fileset('.', '*.bin'), algorithm='SHA-256')", { cwd })
    expect(reason).toBe('checksum 3 files have the SHA-256 digests in their checksum files')
  })
})

describe('digests', () => {
  it('hashes files of several blocks, one after the other', async () => {
    const cwd = scratch()
    for (const size of [0, 2 ** 20, 3 * 2 ** 20 + 7]) {
      const content = randomBytes(size)
      writeFiles(cwd, { [`${size}.bin`]: content, [`${size}.bin.SHA-256`]: sha256(content) })
    }
    expect((await runAction("checksum(fileset('.', '*.bin'), algorithm='SHA-256')", { cwd })).result).toBe(
      'true',
    )
  })

  it.each([
    ['', '8350e5a3e24c153df2275c9f80692773'],
    ['1234567890'.repeat(8), 'd5976f79d83d3a0dc9806c3c66f3efd8'],
  ])("gives RFC 1319's MD2 of %j", async (content, digest) => {
    const { result } = await runAction(`checksum('f', 'MD2', property='${digest}')`, {
      cwd: scratch({ f: content }),
    })
    expect(result).toBe('true')
  })

  it('gives up on an endless file at the deadline', async () => {
    const condition = `checksum('/dev/zero', 'SHA-256', property='${RIGHT}')`
    const { outputs } = await runAction({ condition, wait: '600ms' })
    expect(outputs).toMatchObject({ result: 'false', 'timed-out': 'true' })
  })
})

describe('the statement and the condition', () => {
  const element = (attributes) => `<checksum file="f" algorithm="SHA-256" ${attributes}/>`
  const total = '<checksum algorithm="SHA-256" totalproperty="key"><fileset dir="."/></checksum>'
  const totalDigest = sha256(Buffer.concat([Buffer.from(RIGHT, 'hex'), Buffer.from('f')]))

  it.each([
    [`<project>${element('property="key"')}</project>`, 'true', { key: RIGHT }, 'sets key'],
    [`<project>${total}</project>`, 'true', { key: totalDigest }, 'total SHA-256 digest of 1 file'],
    [element('verifyproperty="ok"'), 'false', { ok: 'false' }, 'f has no checksum file f.SHA-256'],
    [element('property="key"'), 'false', {}, 'to set a property, wrap the statement in <project>'],
    [total, 'false', { key: totalDigest }, 'only to set key, wrap the statement in <project>'],
    [`<project>${element(`property="${WRONG}"`)}</project>`, 'false', {}, `wanted '${WRONG}'`],
    [`<project>${element('property="${unset}"')}</project>`, 'false', {}, 'which is no digest'],
    [`<project>${element(`property="${RIGHT.slice(0, 12)}"`)}</project>`, 'false', {}, 'has another length'],
    [element(`property="${RIGHT.toUpperCase()}"`), 'false', {}, 'write it in lower case'],
    [`<project>${element('')}</project>`, 'error', {}, 'would write checksum files'],
    [element('todir="sums"'), 'false', {}, 'has no checksum file sums/f.SHA-256'],
    ["checksum('f', 'CRC32')", 'error', {}, "'CRC32' is not one of MD2, MD5, SHA-1"],
  ])('%s', async (condition, result, properties, reason) => {
    const cwd = scratch({ f: 'content' })
    const { outputs } = await runAction(condition, { cwd })
    expect(outputs).toMatchObject({ result, reason: expect.stringContaining(reason) })
    expect(JSON.parse(outputs.properties)).toEqual(properties)
    expect(fs.readdirSync(cwd)).toEqual(['f'])
  })
})
