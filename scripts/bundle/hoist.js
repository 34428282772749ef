import fs from 'node:fs'
import path from 'node:path'
import { build } from 'rolldown'

/** The packages on the start-up path. Only the parts of them that are used go in. */
const HOISTED = /^(@actions\/core|fast-xml-parser)$/
const UNUSED = path.join(import.meta.dirname, 'unused-by-xml-parser.js')
const UUID = path.join(import.meta.dirname, 'uuid-for-actions-core.js')
const isPackage = (id) => !id.startsWith('.') && !path.isAbsolute(id)
const inPackage = (id) => id?.includes('node_modules') ?? false

function licenceOf(folder) {
  const { name, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))
  const file = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each))
  return `${name}\n${license}\n${file ? fs.readFileSync(path.join(folder, file), 'utf8') : ''}\n`
}

/**
 * Joins the modules of each chunk into one, in `folder`. ncc would keep a wrapper around every module that a lazy
 * chunk shares, and running those costs more at start-up than evaluating a condition does.
 * Returns the licences of the packages that it took in.
 */
export async function hoist(entry, folder) {
  const { output } = await build({
    input: { index: entry },
    platform: 'node',
    preserveEntrySignatures: 'allow-extension',
    external: (id, importer) => isPackage(id) && !HOISTED.test(id) && !inPackage(importer),
    plugins: [
      {
        name: 'stand-ins',
        resolveId: (id, importer) => (id === 'crypto' && inPackage(importer) ? UUID : null),
      },
    ],
    resolve: { alias: { 'is-unsafe': UNUSED, '@nodable/entities': UNUSED } },
    // Otherwise @actions/core brings its HTTP client along, which doubles the start-up time.
    treeshake: { moduleSideEffects: (id, external) => !external && !inPackage(id) },
    output: {
      dir: folder,
      format: 'esm',
      chunkFileNames: '[name].js',
      comments: { jsdoc: false },
      // It must run before @actions/github does, and a chunk's imports run before the chunk.
      codeSplitting: { groups: [{ name: 'hidden-variables', test: /hidden-variables/ }] },
    },
    logLevel: 'silent',
  })
  const used = output.flatMap(({ modules }) =>
    Object.entries(modules).filter(([, { renderedLength }]) => renderedLength > 0),
  )
  const packages = used.flatMap(([id]) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? [])
  return [...new Set(packages)].sort().map(licenceOf).join('\n')
}
