import path from 'node:path'
import { build } from 'rolldown'
import { catalogue } from './catalogue.js'

/** The packages on the start-up path. Only the parts of them that are used go in. */
const HOISTED = /^(@actions\/core|fast-xml-parser)$/
/** Each replaces one import, in these importers only. */
const STAND_INS = [
  { id: 'crypto', importer: '@actions/core/lib/file-command.js', file: 'uuid-for-actions-core.js' },
  { id: 'is-unsafe', importer: 'fast-xml-parser/', file: 'unused-by-xml-parser.js' },
  { id: '@nodable/entities', importer: 'fast-xml-parser/', file: 'unused-by-xml-parser.js' },
]
/** It must run before @actions/github does, and a chunk's imports run before the chunk. So it has its own. */
const EARLY = 'hidden-variables'
/** Mere warnings to rolldown: an import, or a member of one such as a stand-in, that is not there. */
const FATAL = ['IMPORT_IS_UNDEFINED', 'UNRESOLVED_IMPORT']

const isPackage = (id) => !id.startsWith('.') && !path.isAbsolute(id)
const inPackage = (id) => id?.includes('node_modules') ?? false

/**
 * Joins the modules of each chunk into one, in `folder`. ncc would keep a wrapper around every module that a lazy
 * chunk shares, and running those costs more at start-up than evaluating a condition does.
 * Returns the files that it took in.
 */
export async function hoist(entry, folder) {
  const unused = new Set(STAND_INS)
  function resolveId(id, importer = '') {
    const from = importer.replaceAll('\\', '/').split('/node_modules/').at(-1)
    const standIn = STAND_INS.find((each) => each.id === id && from.startsWith(each.importer))
    unused.delete(standIn)
    return standIn && path.join(import.meta.dirname, standIn.file)
  }
  const source = path.dirname(entry)
  const load = (id) =>
    path.relative(source, id) === path.join('registry', 'catalogue.ts') ? catalogue(source) : undefined
  const problems = []
  const { output } = await build({
    input: { index: entry },
    platform: 'node',
    preserveEntrySignatures: 'allow-extension',
    external: (id, importer) => isPackage(id) && !HOISTED.test(id) && !inPackage(importer),
    plugins: [{ name: 'stand-ins', resolveId, load }],
    // Otherwise @actions/core brings its HTTP client along, which doubles the start-up time.
    treeshake: { moduleSideEffects: (id, external) => !external && !inPackage(id) },
    output: {
      dir: folder,
      format: 'esm',
      chunkFileNames: '[name].js',
      comments: { jsdoc: false },
      // All that start-up needs stays one module, though lazy chunks share parts of it.
      codeSplitting: {
        groups: [
          { name: EARLY, test: new RegExp(`${EARLY}\\.ts$`) },
          { name: 'start-up', tags: ['$initial'] },
        ],
      },
    },
    onLog: (_, { code, message }) => FATAL.includes(code) && problems.push(message),
  })
  for (const { id, importer, file } of unused)
    problems.push(`scripts/bundle/${file} stands in for ${id}, which ${importer} no longer imports`)
  if (!output.some(({ name }) => name === EARLY)) problems.push(`${EARLY}.ts got no chunk of its own`)
  if (problems.length > 0) throw new Error(problems.join('\n'))
  return output.flatMap(({ modules }) => Object.keys(modules).filter((id) => modules[id].renderedLength > 0))
}
