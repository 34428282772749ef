import { describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { scratch } from '../support/scratch.js'

describe("the library's options", () => {
  it.each([
    [{ validate: 'false' }, /validate must be true or false/],
    [{ strict: 'true' }, /strict must be true or false/],
    [{ start: ['npm', 'start'] }, /start must be text/],
    [{ abortIf: () => false }, /abortIf must be text/],
    [{ abortIf: false }, /abortIf must be text/],
    [{ wait: true }, /wait must be a duration/],
    [{ stableFor: NaN }, /stableFor must be a duration/],
    [{ plugins: 'a.js' }, /plugins must be a list/],
    [{ properties: new Map([['a', '1']]) }, /properties must be a plain object/],
    [{ properties: { v: {} } }, /^v in the option properties must be/],
    [{ properties: { v: NaN } }, /^v in the option properties must be/],
    [{ env: { PORT: {} } }, /^PORT in the option env must be text, a number/],
    [{ signal: new AbortController() }, /signal must be an AbortSignal/],
    [{ onLog: console }, /onLog must be a function/],
    [{ workingDirectory: new URL('file:///') }, /workingDirectory must be text/],
    [{ host: {} }, /there is no option host/],
    ['60s', /options must be a plain object/],
  ])('refuses %o', async (options, reason) => {
    expect(await evaluate('true', options)).toMatchObject({
      result: 'error',
      reason: expect.stringMatching(reason),
    })
  })

  it('takes undefined, null and empty text as absent', async () => {
    const properties = { a: undefined, b: null, c: 0 }
    const options = { properties, file: null, wait: null, strict: '', env: process.env, checkRunId: 7 }
    expect((await evaluate('not isset(a) and not isset(b) and c == 0', options)).result).toBe('true')
    expect((await evaluate("a != ''", options)).result).toBe('error')
    expect((await evaluate('false', null)).result).toBe('false')
  })

  it.each([
    ['throws', () => JSON.parse('{')],
    ['rejects', async () => JSON.parse('{')],
  ])('goes on, with a warning, where onLog %s', async (_, onLog) => {
    const source = 'a: <echo message="hi"/><and/>\nb: true'
    expect(await evaluate(source, { wait: '1m', stableFor: '30ms', onLog })).toMatchObject({
      result: 'true',
      warnings: [expect.stringMatching(/^onLog failed: .*JSON/)],
    })
  })

  it('reads a properties-file that is named as dotenv as dotenv', async () => {
    const text = 'export A="1.4" # now\nB=pa$$w${rd\nC=v${A}\nD=C:\\new'
    const workingDirectory = scratch({ '.env.local': text, 'plain.properties': 'A="1.4"' })
    const holds = async (source, propertiesFile) =>
      expect(await evaluate(source, { workingDirectory, propertiesFile })).toMatchObject({ result: 'true' })
    await holds("A == '1.4' and B == 'pa$$w${rd' and C == 'v1.4' and D == 'C:\\new'", '.env.local')
    await holds(`A == '"1.4"'`, 'plain.properties')
  })
})
