// Generates src/registry/catalogue.ts, which lets a run load only the declarations that its source names.
// Loading them all would cost CATALOGUE ms on every run.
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

/** `groups` is `GROUPS` of src/registry/all.ts. */
export function formatCatalogue(groups) {
  const listings = new Map()
  const files = []
  for (const [group, definitions] of Object.entries(groups)) {
    const declaredIn = findFiles(group)
    for (const [key, { name, kind }] of Object.entries(definitions)) {
      const file = declaredIn.get(key)
      if (file && !files.includes(file)) files.push(file)
      const listing = { kinds: listKinds(kind), ...(file && { file: files.indexOf(file), key }) }
      listings.set(name.toLowerCase(), [...(listings.get(name.toLowerCase()) ?? []), listing])
    }
  }
  const rows = [...listings].map(([name, all]) => `${JSON.stringify(name)}:${JSON.stringify(all)}`)
  return `// Generated from all.ts by \`npm run bundle\`. Do not edit.

export const FILES: (() => Promise<object>)[] = [
${files.map((file) => `  () => import('${file}'),`).join('\n')}
]

export const LISTINGS_JSON = \`{
${rows.sort().join(',\n')}
}\`
`
}

export async function writeCatalogue() {
  const { module } = await runnerImport(path.join(SOURCE, 'registry', 'all.ts'), { configFile: false })
  fs.writeFileSync(CATALOGUE_FILE, formatCatalogue(module.GROUPS))
}
