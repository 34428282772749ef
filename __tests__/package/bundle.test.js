import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import ncc from '@vercel/ncc'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import { build } from 'rolldown'
import { describe, expect, it } from 'vitest'
import { listModules } from '../../scripts/bundle/list-modules.js'
import { checkPackages, findPackages, formatSbom } from '../../scripts/bundle/packages.js'
import { ROOT, startNode } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8')
const readJson = (name) => JSON.parse(read(name))
const idOf = ({ group, name, version }) => `${group ? `${group}/` : ''}${name}@${version}`

/** The errors according to CycloneDX's own JSON schema, which also lists the SPDX licence ids. */
function schemaErrors(sbom) {
  const schema = (name) =>
    readJson(`node_modules/@cyclonedx/cyclonedx-library/res/schema/${name}.SNAPSHOT.schema.json`)
  const ajv = addFormats(new Ajv({ strict: false, formats: { 'iri-reference': true, 'idn-email': true } }))
  for (const name of ['spdx', 'jsf-0.82'])
    ajv.addSchema(schema(name), `http://cyclonedx.org/schema/${name}.SNAPSHOT.schema.json`)
  ajv.validate(schema(`bom-${sbom.specVersion}`), sbom)
  return ajv.errors ?? []
}

describe('the bundled packages', () => {
  const manifest = (name, version, more) => JSON.stringify({ name, version, license: 'MIT', ...more })
  const files = {
    'node_modules/a/package.json': manifest('a', '1.0.0', { engines: { node: '^20.18 || >=22' } }),
    'node_modules/a/node_modules/@b/c/package.json': manifest('@b/c', '1.0.0+x', {
      engines: { node: '>=20.19' },
    }),
    'node_modules/a/node_modules/d/package.json': manifest('d', '1.0.0'),
    'node_modules/e/node_modules/d/package.json': manifest('d', '1.0.0'),
    'node_modules/d/package.json': manifest('d', '2.0.0', { license: '(MIT OR Apache-2.0)' }),
  }
  function packagesIn(files) {
    const root = scratch(files)
    return findPackages([...Object.keys(files), 'src/f.ts'].map((name) => path.join(root, name)))
  }

  it('must support the oldest Node and name a licence, however deeply they are nested', () => {
    const unlicensed = { 'node_modules/g/package.json': manifest('g', '1.0.0', { license: undefined }) }
    expect(checkPackages(packagesIn({ ...files, ...unlicensed }), '>=20.18')).toEqual([
      '@b/c@1.0.0+x needs Node >=20.19, but is bundled for 20.18.0',
      'g@1.0.0 names no licence in its package.json',
    ])
  })

  it('are listed once for each version', () => {
    const sbom = JSON.parse(formatSbom(readJson('package.json'), packagesIn(files)))
    expect(sbom.components.map(({ purl }) => purl)).toEqual([
      'pkg:npm/%40b/c@1.0.0%2Bx',
      'pkg:npm/a@1.0.0',
      'pkg:npm/d@1.0.0',
      'pkg:npm/d@2.0.0',
    ])
    expect(schemaErrors(sbom)).toEqual([])
  })
})

describe('dist/sbom.cdx.json', () => {
  const sbom = readJson('dist/sbom.cdx.json')
  const listed = sbom.components.map(idOf)

  it('is valid CycloneDX, with SPDX licences', () => {
    expect(schemaErrors(sbom)).toEqual([])
    const misspelt = { ...sbom.components[0], licenses: [{ license: { id: 'BSD' } }] }
    expect(schemaErrors({ ...sbom, components: [misspelt] })).not.toEqual([])
  })

  it('has no time, serial number or URL, which would differ between builds', () => {
    expect(read('dist/sbom.cdx.json')).not.toMatch(/timestamp|serialNumber|:\/\//)
  })

  it("has the lockfile's versions, and each package's licence is shipped", () => {
    const locked = Object.entries(readJson('package-lock.json').packages).map(
      ([folder, { version }]) => `${folder.split('node_modules/').at(-1)}@${version}`,
    )
    expect(locked).toEqual(expect.arrayContaining(listed))
    expect(read('dist/bundle/licenses.txt').split('\n')).toEqual(expect.arrayContaining(listed))
  })

  it('lists the packages that another bundler finds in the same sources', async () => {
    const { output } = await build({
      input: path.join(ROOT, 'src/bundle.ts'),
      platform: 'node',
      resolve: { mainFields: ['main'] },
      treeshake: { moduleSideEffects: (id) => !/@actions[\\/](core|exec|io|http-client)/.test(id) },
      logLevel: 'silent',
      write: false,
    })
    const files = output.flatMap(({ modules }) =>
      Object.keys(modules).filter((id) => modules[id].renderedLength),
    )
    // fast-xml-parser re-exports its builder, which only ncc drops.
    const found = findPackages(files).filter(({ name }) => name !== 'fast-xml-builder')
    expect(listed).toEqual(found.map(({ id }) => id))
  })
})

it("an import that ncc cannot resolve is noticed, unless it is a package's optional one", async () => {
  const root = scratch({
    'package.json': '{"type":"module"}',
    'main.js': "import 'a'; await import('a/without-extension')",
    'node_modules/a/package.json': '{}',
    'node_modules/a/index.js': "try { require('optional') } catch {}",
    'node_modules/a/without-extension.js': '',
  })
  const { stats } = await ncc(path.join(root, 'main.js'), { esm: false, cache: false, quiet: true })
  const { files, unresolved } = listModules(stats.compilation)
  expect(unresolved).toEqual(['a/without-extension'])
  expect(files.map((file) => path.basename(file)).sort()).toEqual(['index.js', 'main.js'])
})

it('a package whose internals are used is pinned to an exact version', () => {
  const { devDependencies } = readJson('package.json')
  for (const name of ['unbzip2-stream', 'xz-decompress']) expect(devDependencies[name]).toMatch(/^[\d.]+$/)
})

it("a simple gate loads none of Node's network modules, and only a few chunks", async () => {
  const cwd = scratch({
    output: '',
    'list.cjs': `const Module = require('module'), { require: original } = Module.prototype
      Module.prototype.require = function (name) {
        process.getBuiltinModule('fs').writeSync(2, name + '\\n')
        return original.call(this, name)
      }`,
  })
  const { status, stderr } = await startNode(['-r', './list.cjs', path.join(ROOT, 'dist/index.js')], {
    cwd,
    env: { INPUT_CONDITION: "exists('output')", GITHUB_OUTPUT: 'output' },
  }).done
  const loaded = stderr.trim().split('\n')
  expect(status).toBe(0)
  expect(loaded).toContain('./bundle/index.js')
  expect(loaded.filter((name) => /^(node:)?(https?|net|tls|child_process)$/.test(name))).toEqual([])
  expect(loaded.filter((name) => !isBuiltin(name)).length).toBeLessThan(15)
})
