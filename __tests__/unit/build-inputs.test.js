import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { DIGEST_FILE, digestOfInputs, requireCurrentDist } from '../../scripts/build-inputs.js'
import { scratch } from '../support/scratch.js'

const SOURCES = {
  'src/engine/a.ts': 'one\ntwo\n',
  'scripts/bundle/index.js': 'build()\n',
  'tsconfig.json': '{}\n',
  'package.json': '{ "version": "1.0.0" }\n',
}
const BUILT = { ...SOURCES, [`dist/${DIGEST_FILE}`]: `${digestOfInputs(scratch(SOURCES))}\n` }

describe('dist/', () => {
  it('is current in a checkout with another path, other line ends and stray files', () => {
    const files = Object.entries(BUILT).map(([name, text]) => [name, text.replaceAll('\n', '\r\n')])
    const root = scratch({ ...Object.fromEntries(files), 'src/.#a.ts': '', 'src/a.ts~': '', 'README.md': '' })
    expect(() => requireCurrentDist(root)).not.toThrow()
  })

  it.each([
    ['src/engine/a.ts', 'one\n'],
    ['src/new.ts', ''],
    ['scripts/bundle/index.js', ''],
    ['tsconfig.json', '{ "files": [] }'],
    ['package.json', '{ "version": "1.0.1" }'],
  ])('is stale after a change to %s', (name, text) => {
    expect(() => requireCurrentDist(scratch({ ...BUILT, [name]: text }))).toThrow('npm run bundle')
  })

  it('is stale after a file is renamed, and when it is missing', () => {
    const root = scratch(BUILT)
    fs.renameSync(path.join(root, 'src/engine/a.ts'), path.join(root, 'src/engine/b.ts'))
    expect(() => requireCurrentDist(root)).toThrow('npm run bundle')
    expect(() => requireCurrentDist(scratch(SOURCES))).toThrow('npm run bundle')
  })
})
