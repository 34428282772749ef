import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { mapByGlob } from '../../src/resources/mappers/glob.js'
import { flatten } from '../../src/resources/mappers/simple.js'
import { runAction, startAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const touch = (folder, name, time) => fs.utimesSync(path.join(folder, name), new Date(time), new Date(time))

function workspace() {
  const files = { 'src/a.ts': 'a\n', 'src/b.ts': 'b\n', 'src/c.md': 'a\r\n', 'out/a.js': '', 'out/b.js': '' }
  const folder = scratch(files)
  for (const name of Object.keys(files)) touch(folder, name, '2024-01-01T12:00:00Z')
  touch(folder, 'src/b.ts', '2024-01-01T12:05:00Z')
  return folder
}

describe('verdicts and their reasons', () => {
  const cwd = workspace()
  it.each([
    ["available('src', type='file')", 'false', 'src exists, but is not a file'],
    ["available('a.js', filepath='src:out')", 'true', 'out/a.js exists'],
    [
      "available('in-no-parent', filepath('src'), searchparents=true, type='dir')",
      'false',
      'no folder in-no-parent is in src, or above',
    ],
    ["available(type='dir')", 'error', 'needs file, classname or resource'],
    ["filesmatch('src/a.ts', 'src/b.ts')", 'false', 'src/a.ts and src/b.ts have different bytes'],
    ["filesmatch('src/a.ts', 'src/c.md')", 'false', 'src/a.ts has 2 bytes, and src/c.md has 3'],
    ["filesmatch('src/a.ts', 'src/c.md', textfile=true)", 'true', 'have the same lines'],
    ["filesmatch('x', 'y')", 'true', 'x and y are both missing'],
    ["uptodate('src/b.ts', 'out/b.js')", 'false', 'src/b.ts is 5m newer than out/b.js'],
    ["uptodate('src/x.ts', 'out/b.js')", 'error', 'the source src/x.ts does not exist'],
    [
      "uptodate(srcfiles('src'), globmapper('*.md', '*.html'))",
      'false',
      'src/c.html, the target of src/c.md, does not',
    ],
    [
      "uptodate(srcfiles('src'), globmapper('a.*', '../out/a.js'))",
      'true',
      'compared 1 source with the mapped targets, and none is newer (passed over 2',
    ],
    ["uptodate(srcfiles('src', '*.c'), targetfile='out/a.js')", 'true', 'has no source to compare'],
    ["uptodate(srcfiles('src'), regexpmapper('(', 'x'))", 'error', 'invalid regular expression'],
    ["uptodate(srcfiles('src'), mapper(classname='my.Mapper'))", 'error', 'classname is not supported'],
    [
      '<uptodate><srcfiles dir="src"/><scriptmapper language="javascript">1</scriptmapper></uptodate>',
      'error',
      'scriptmapper is not supported',
    ],
    ["length('abc', when='le', length=2)", 'false', "'abc' has 3 characters, wanted at most 2"],
    ["length(fileset('src'), file('x'), length=7)", 'true', '4 resources have 7 bytes (missing: x)'],
    [
      "islastmodified(file('src/a.ts'), datetime='01/01/2024 01:00 PM')",
      'true',
      'was modified at 2024-01-01T12:00:00Z',
    ],
    [
      "islastmodified(file('x'), millis=5, mode='after')",
      'false',
      'x does not exist, so counts as from 1970',
    ],
    ["islastmodified(file('x'), datetime='2024-01-01')", 'error', 'MM/dd/yyyy hh:mm a'],
    ["hasfreespace('.', '1000P')", 'false', 'free, wanted at least 1000 PiB'],
    ["hasfreespace('x', 1)", 'false', 'x does not exist'],
    ["hasfreespace('.', '2GB')", 'error', 'K, M, G, T or P'],
    ["matches('v1.2', '^v\\d+$')", 'false', "'v1.2' does not fit the pattern '^v\\d+$'"],
    ["matches('A', regexp('a'), casesensitive=false)", 'true', 'fits the pattern'],
    ["not matches('a', '[')", 'error', 'invalid regular expression at position'],
  ])('%s', async (condition, result, reason) => {
    const { outputs } = await runAction(condition, { cwd, env: { TZ: 'Europe/Berlin' } })
    expect(outputs).toMatchObject({ result, reason: expect.stringContaining(reason) })
  })
})

describe('the statements', () => {
  it('set outputs, and a false one does not fail the step', async () => {
    const { outputs, status } = await runAction(
      `<property name="docs" value="old"/>
       <available property="docs" file="src/c.md" value="new"/>
       <uptodate property="built" srcfile="src/b.ts" targetfile="out/b.js"/>
       <length property="size" file="src/c.md"/>`,
      { cwd: workspace() },
    )
    expect(JSON.parse(outputs.properties)).toEqual({ docs: 'new', size: '3' })
    expect([outputs.result, outputs.docs, status]).toEqual(['false', 'new', 0])
  })

  it('log a length that has no property to go to', async () => {
    const { log } = await runAction(
      `<project><length string="${'x'.repeat(137)}"/><os family="unix"/></project>`,
    )
    expect(log).toMatch(/\b137$/m)
  })
})

describe('waiting', () => {
  it.each([
    ["available('x')", /does not exist/],
    ["length(file='x', length=3)", /\(missing\)/],
    ["filesmatch('x', 'src/c.md')", /does not exist/],
    ["uptodate('x', 'x') and uptodate('src/b.ts', 'x')", /does not exist/],
  ])('%s holds once the file is there', async (condition, seen) => {
    const cwd = workspace()
    const step = startAction({ condition, wait: '50s' }, { cwd })
    await step.logged(seen)
    writeFiles(cwd, { x: 'a\r\n' })
    expect((await step.done).result).toBe('true')
  })

  it.each(["length('a', length=2)", "matches('a', 'b')"])(
    '%s can never hold, so it is tried once',
    async (condition) => {
      const { outputs } = await runAction({ condition, wait: '50s' })
      expect(outputs).toMatchObject({ result: 'false', attempts: '1' })
    },
  )
})

describe('filesmatch over several blocks', () => {
  const BLOCK = 2 ** 20

  it('finds a difference in the last byte', async () => {
    const content = randomBytes(3 * BLOCK)
    const ending = (last) => Buffer.concat([content, Buffer.from(last)])
    const cwd = scratch({ a: ending('x'), b: ending('x'), c: ending('y') })
    expect((await runAction("filesmatch('a', 'b') and not filesmatch('a', 'c')", { cwd })).result).toBe(
      'true',
    )
  })

  it('takes a CRLF across two blocks for one line end', async () => {
    const lines = ['x'.repeat(BLOCK - 1), ...Array.from({ length: 400_000 }, (_, index) => index)]
    const cwd = scratch({ a: lines.join('\r\n'), b: lines.join('\n') })
    expect((await runAction("filesmatch('a', 'b', textfile=true)", { cwd })).result).toBe('true')
  })
})

describe('canCreateSymlink', () => {
  it('leaves nothing behind', async () => {
    const TMPDIR = scratch()
    expect((await runAction('<canCreateSymlink/>', { env: { TMPDIR } })).result).toBe('true')
    expect(fs.readdirSync(TMPDIR)).toEqual([])
  })

  it('is an error where it cannot try', async () => {
    const { result, reason } = await runAction('not canCreateSymlink()', {
      env: { TMPDIR: path.join(scratch(), 'gone') },
    })
    expect([result, reason]).toEqual(['error', expect.stringContaining('temporary folder')])
  })
})

describe('mappers on Windows', () => {
  it.each([
    [flatten('win32'), 'C:\\a/b\\c.txt', 'c.txt'],
    [mapByGlob('package', { from: '*.java', to: '*' }, 'win32'), 'a\\b/C.java', 'a.b/C'],
    [mapByGlob('unpackage', { from: '*.xml', to: '*.java' }, 'win32'), 'a.b.C.xml', 'a\\b\\C.java'],
  ])('use the backslash (%#)', (mapper, name, mapped) => {
    expect(mapper(name)).toEqual([mapped])
  })
})
