// Generates src/registry/catalogue.ts, which lets a run load only the declarations that its source names.
// Loading them all would cost about 65 ms on every run.
import fs from 'node:fs'
import path from 'node:path'
import { runnerImport } from 'vite'

const SOURCE = path.join(import.meta.dirname, '..', '..', 'src')
export const CATALOGUE_FILE = path.join(SOURCE, 'registry', 'catalogue.ts')

/** Maps each name that a group's index.ts exports to the file that declares it. */
function findFiles(group) {
  const index = fs.readFileSync(path.join(SOURCE, group, 'index.ts'), 'utf8')
  return new Map(
    [...index.matchAll(/export \{([^}]*)\} from '(.*)'/g)].flatMap(([, names, file]) =>
      names.split(',').map((name) => [name.trim(), path.posix.join('..', group, file)]),
    ),
  )
}

const listKinds = (kind) => (kind ? [kind.name, ...listKinds(kind.parent)] : [])

/** The item's index in the list, to which it is added if it is new. */
const indexIn = (list, item) => (list.includes(item) ? list.indexOf(item) : list.push(item) - 1)

/**
 * Returns the text of catalogue.ts, which src/registry/listing.ts reads. `groups` is `GROUPS` of src/registry/all.ts.
 */
export function formatCatalogue(groups) {
  const listings = new Map()
  const [files, kinds] = [[], []]
  for (const [group, definitions] of Object.entries(groups)) {
    const declaredIn = findFiles(group)
    for (const [key, { name, kind }] of Object.entries(definitions)) {
      const file = declaredIn.get(key)
      const listing = [indexIn(kinds, listKinds(kind).join()), ...(file ? [indexIn(files, file), key] : [])]
      listings.set(name.toLowerCase(), [...(listings.get(name.toLowerCase()) ?? []), listing])
    }
  }
  const rows = [...listings].map(([name, all]) => `${name} ${all.join(' ')}`)
  return `// Generated from all.ts by \`npm run bundle\`. Do not edit.

export const FILES: (() => Promise<object>)[] = [
${files.map((file) => `  () => import('${file}'),`).join('\n')}
]

export const KINDS: string[] = ${JSON.stringify(kinds, undefined, 2)}

export const TABLE = \`
${rows.sort().join('\n')}
\`
`
}

export async function writeCatalogue() {
  const { module } = await runnerImport(path.join(SOURCE, 'registry', 'all.ts'), { configFile: false })
  fs.writeFileSync(CATALOGUE_FILE, formatCatalogue(module.GROUPS))
}
