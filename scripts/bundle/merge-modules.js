// The first step of the build: rolldown compiles src/, and merges the modules of each chunk into one.
// ncc alone would wrap each of the 160 modules that start-up shares with lazy chunks, which costs MERGE ms on every run.
import path from 'node:path'
import { build } from 'rolldown'

/**
 * Packages are left to ncc, except @actions/core. rolldown can drop that package's unused HTTP client, which would
 * cost CORE ms on every run.
 */
const isLeftToNcc = (id) => id !== '@actions/core' && !id.startsWith('.') && !path.isAbsolute(id)

const CHUNKS = [
  // This module must run before @actions/github. Within one chunk, the package's import would be moved above it.
  { name: 'hidden-variables', test: /hidden-variables\.ts$/ },
  // Everything that the entry imports statically stays in one chunk, even if lazy chunks use it too.
  { name: 'start-up', tags: ['$initial'] },
]

/** Writes index.js and the lazy chunks to `folder`. Returns the files whose code is in them. */
export async function mergeModules(entry, folder) {
  const { output } = await build({
    input: { index: entry },
    platform: 'node',
    external: isLeftToNcc,
    treeshake: { moduleSideEffects: (id, isExternal) => !isExternal && !id.includes('node_modules') },
    preserveEntrySignatures: 'allow-extension',
    // The catalogue has an import() for every declaration, including the few that start-up loads anyway.
    checks: { ineffectiveDynamicImport: false },
    output: { dir: folder, chunkFileNames: '[name].js', codeSplitting: { groups: CHUNKS } },
  })
  return output.flatMap(({ modules }) => Object.keys(modules).filter((id) => modules[id].renderedLength > 0))
}
