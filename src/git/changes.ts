import type { Checkout } from './checkout.js'

export interface Change {
  path: string
  status: 'added' | 'modified' | 'deleted' | 'renamed'
  /** The previous name of a renamed file. */
  from?: string
  /** The number of added plus deleted lines, if they were counted. A binary file has 0. */
  lines?: number
  /** A submodule's commit before and after the change. */
  submodule?: { before?: string; after?: string }
}

/**
 * `renames` and `lines` read file contents, which a partial clone may lack. With `names`, a rename is a
 * deletion and an addition.
 */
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

/** Lists the files that differ between two commits. Without a `base`, it lists all files of `head`. */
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
