import fs from 'node:fs'
import path from 'node:path'
import { runnerImport } from 'vite'

/** The file that each name of a folder's index.ts comes from, and its name there. */
function exportsOf(folder) {
  const index = fs.readFileSync(path.join(folder, 'index.ts'), 'utf8')
  return new Map(
    [...index.matchAll(/export \{([^}]*)\} from '(.*)\.js'/g)].flatMap(([, names, file]) =>
      names.split(',').map((name) => [name.trim(), path.join(folder, `${file}.ts`)]),
    ),
  )
}

/** What stands in for src/registry/catalogue.ts: each name's kinds, and the one file to load for each. */
export async function catalogue(source) {
  const { module } = await runnerImport(path.join(source, 'registry/all.ts'), { configFile: false })
  const [files, kinds, table] = [[], [], {}]
  const numberIn = (list, item) => (list.includes(item) ? list.indexOf(item) : list.push(item) - 1)
  for (const [group, members] of Object.entries(module.GROUPS)) {
    const exported = exportsOf(path.join(source, group))
    for (const [key, definition] of Object.entries(members)) {
      const file = numberIn(files, exported.get(key) ?? path.join(source, 'registry/all.ts'))
      const kind = numberIn(kinds, module.kindNamesOf(definition.kind).join())
      const order = module.DEFINITIONS.indexOf(definition)
      const name = definition.name.toLowerCase()
      table[name] = [
        ...(Object.hasOwn(table, name) ? table[name] : []),
        [order, kind, file, exported.has(key) ? key : ''],
      ]
    }
  }
  // One string is quicker to get past than the same table as code.
  const rows = Object.entries(table).map(([name, listings]) => `\n${name}=${listings.join(' ')}`)
  return `
    const TABLE = ${JSON.stringify(`${rows.join('')}\n`)}
    const FILES = [${files.map((file) => `() => import(${JSON.stringify(file)})`).join()}]
    export async function listingsOf(name) {
      const at = TABLE.indexOf('\\n' + name + '=')
      const row = at < 0 ? [] : TABLE.slice(at + name.length + 2, TABLE.indexOf('\\n', at + 1)).split(' ')
      return row.map((listing) => {
        const [order, kind, file, key] = listing.split(',')
        return {
          order: Number(order),
          kinds: ${JSON.stringify(kinds)}[kind].split(','),
          load: async () => (key ? (await FILES[file]())[key] : (await FILES[file]()).DEFINITIONS[order]),
        }
      })
    }`
}
