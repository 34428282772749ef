import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { hoist } from '../../scripts/bundle/hoist.js'
import { brokenInternals } from '../../scripts/bundle/internals.js'
import { minify } from '../../scripts/bundle/minify.js'
import { packagesOf, unsupportedEngines } from '../../scripts/bundle/packages.js'
import { startNode } from '../support/run.js'
import { scratch } from '../support/scratch.js'

describe('a package whose internals are used', () => {
  const internals = { a: { user: 'src/b.ts', pieces: { 'lib/c.js': ['static _lock'] } } }
  const problemsWith = (range, files) =>
    brokenInternals(
      scratch({
        'package.json': JSON.stringify({ devDependencies: { a: range } }),
        'node_modules/a/package.json': '{"version":"1.2.3"}',
        ...files,
      }),
      internals,
    )
  const intact = { 'node_modules/a/lib/c.js': 'class A { static _lock }' }

  it('must be pinned to the installed version', () => {
    expect(problemsWith('1.2.3', intact)).toEqual([])
    for (const range of ['^1.2.3', '1.2.2'])
      expect(problemsWith(range, intact)).toEqual([expect.stringContaining(`1.2.3, not ${range}`)])
  })

  it.each([{ 'node_modules/a/lib/c.js': 'class A { static #lock }' }, {}])(
    'must still have them: %j',
    (files) => {
      expect(problemsWith('1.2.3', files)).toEqual([
        'src/b.ts relies on "static _lock" in a/lib/c.js, which 1.2.3 does not have',
      ])
    },
  )
})

it('a bundled package must support the oldest Node, however deep it lies', () => {
  const manifest = (name, node) => JSON.stringify({ name, version: '1.0.0', engines: node && { node } })
  const files = {
    'node_modules/a/package.json': manifest('a', '^20.18 || >=22'),
    'node_modules/a/node_modules/@b/c/package.json': manifest('@b/c', '>=20.19'),
    'node_modules/d/package.json': manifest('d'),
  }
  const root = scratch(files)
  const folders = packagesOf([...Object.keys(files), 'src/e.ts'].map((name) => path.join(root, name)))
  expect(unsupportedEngines(folders, '>=20.18')).toEqual([
    '@b/c@1.0.0 needs Node >=20.19, but is bundled for 20.18.0',
  ])
})

describe('the stand-ins', () => {
  async function hoistAndRun(changes) {
    const root = scratch({
      'package.json': '{"type":"module"}',
      'main.js': `import './hidden-variables.ts'
        import { uuid, hasHashes } from '@actions/core'
        import 'fast-xml-parser'
        console.log(JSON.stringify({ uuid, hasHashes }))`,
      'hidden-variables.ts': 'delete process.env.UNUSED',
      'node_modules/@actions/core/index.js': `export * from './lib/file-command.js'; export * from './lib/other.js'`,
      'node_modules/@actions/core/lib/file-command.js': `import * as crypto from 'crypto'
        export const uuid = String(crypto.randomUUID)`,
      'node_modules/@actions/core/lib/other.js': `import * as crypto from 'crypto'
        export const hasHashes = 'createHash' in crypto`,
      'node_modules/fast-xml-parser/index.js': `import 'is-unsafe'; import '@nodable/entities'`,
      ...changes,
    })
    await hoist(path.join(root, 'main.js'), path.join(root, 'out'))
    return JSON.parse((await startNode([path.join(root, 'out/index.js')]).done).stdout)
  }

  it('leave the real node:crypto to every importer but one', async () => {
    expect(await hoistAndRun()).toEqual({ uuid: expect.stringContaining('Math.random'), hasHashes: true })
  })

  it.each([
    ['is not asked for', "import * as crypto from 'node:crypto'", /stands in for crypto, which .* no longer/],
    ['lacks what is asked of it', "import * as crypto from 'crypto'", /randomBytes/],
  ])('fail the build where one %s', async (_, head, message) => {
    const code = `${head}; export const uuid = crypto.randomBytes(4)`
    await expect(hoistAndRun({ 'node_modules/@actions/core/lib/file-command.js': code })).rejects.toThrow(
      message,
    )
  })
})

it('the minifier refuses an output of ncc that it does not know', () => {
  expect(() => minify('index.js', 'module.exports = 1')).toThrow(/no longer finds/)
})
