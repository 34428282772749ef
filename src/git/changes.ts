import type { Checkout } from './checkout.js'

export interface Change {
  path: string
  status: 'added' | 'modified' | 'deleted' | 'renamed'
  /** The name that a renamed file had. */
  from?: string
  /** Those added and those deleted, where they were counted. A binary file has none. */
  lines?: number
  /** The commits that a submodule was and is at. */
  submodule?: { before?: string; after?: string }
}

/** Both read the files, which a partial clone may lack. Without `renames`, a rename is a deletion and an addition. */
export type Detail = 'names' | 'renames' | 'lines'

export const SUBMODULE_MODE = '160000'
const STATUSES: Record<string, Change['status']> = { A: 'added', D: 'deleted', R: 'renamed' }
const OPTIONS: Record<Detail, string[]> = {
  names: ['--no-renames'],
  renames: ['--find-renames', '-l0'],
  lines: ['--find-renames', '-l0', '--numstat'],
}
const ENTRY = /:(\d+) (\d+) (\w+) (\w+) (?:R\d*\0([^\0]+)|([A-Z]))\0([^\0]+)\0/gy
const COUNTS = /(\d+|-)\t(\d+|-)\t(?:\0[^\0]+\0)?[^\0]+\0/gy

/** The files that differ between two commits; all files of `head` without a `base`. */
export async function changesBetween(
  checkout: Checkout,
  base: string | undefined,
  head: string,
  detail: Detail,
): Promise<Change[]> {
  const start = base ?? (await checkout.output('hash-object', '-t', 'tree', '--stdin')).trim()
  const options = ['-r', '-z', '--raw', '--ignore-submodules=none', ...OPTIONS[detail]]
  const listing = await checkout.output('diff-tree', ...options, start, head, '--')
  const entries = [...listing.matchAll(ENTRY)]
  // The counts follow the entries, in the same order.
  const rest = listing.slice(entries.reduce((length, [entry]) => length + entry.length, 0))
  const counts = [...rest.matchAll(COUNTS)].map(([, added, deleted]) => Number(added) + Number(deleted) || 0)
  return entries.map(([, oldMode, mode, oldId, id, from, letter = 'R', path = ''], index) => {
    const before = oldMode === SUBMODULE_MODE ? oldId : undefined
    const after = mode === SUBMODULE_MODE ? id : undefined
    const submodule = (before ?? after) ? { before, after } : undefined
    return { path, status: STATUSES[letter] ?? 'modified', from, lines: counts[index], submodule }
  })
}
