// The first step of the build: rolldown compiles src/, and merges the modules of each chunk into one.
// It is here for two things that ncc has no option for. It drops the unused HTTP client of @actions/core, which saves
// about 90 ms on every run. And it needs no wrapper around each module that lazy chunks share, which saves about 6 ms.
import path from 'node:path'
import { build } from 'rolldown'

/** Every package but @actions/core is bundled by ncc. */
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
