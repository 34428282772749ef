// A reused workspace keeps the branches and tags of earlier jobs. This module separates them from those of
// the current job.
import fs from 'node:fs'
import path from 'node:path'
import type { Environment } from '../engine/state/environment.js'
import type { Checkout } from './checkout.js'

const timeOf = (file: string): number | undefined => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs

export interface Fetched {
  /** The full names of the remote's branches and of the tags that an earlier job may have left. */
  stale: Set<string>
  /** The tags that were created locally after the last fetch. */
  made: string[]
}

/**
 * Reads FETCH_HEAD, which lists every ref of the last fetch, changed or not. A clone that has never fetched
 * has no such file.
 */
export async function readFetched(checkout: Checkout, env: Environment): Promise<Fetched> {
  const [remote, folders] = await Promise.all([
    checkout.remoteName(),
    checkout.lines('rev-parse', '--git-dir', '--git-common-dir'),
  ])
  const [own = '', common = ''] = folders.map((folder) => path.resolve(checkout.root, folder))
  const record = [own, common].map((folder) => path.join(folder, 'FETCH_HEAD')).find(timeOf)
  const branches = `refs/remotes/${remote}/`
  const listed = new Set([`${env.GITHUB_SHA} ${env.GITHUB_REF?.replace('refs/heads/', branches)}`])
  const text = record ? fs.readFileSync(record, 'utf8') : ''
  for (const [, id, kind, name] of text.matchAll(/^(\w+)\t.*\t(branch|tag) '(\S+)' of /gm))
    listed.add(`${id} ${kind === 'tag' ? 'refs/tags/' : branches}${name}`)

  const since = (record && timeOf(record)) || 0
  const fetched: Fetched = { stale: new Set(), made: [] }
  const format = '--format=%(objectname) %(refname) %(*objectname)'
  for (const line of await checkout.lines('for-each-ref', format, 'refs/tags', branches)) {
    const [id, ref = '', commit] = line.split(' ')
    if (listed.has(`${id} ${ref}`) || listed.has(`${commit} ${ref}`)) continue
    // Tags have no reflog, but a new tag is a loose ref file with a modification time.
    const isMade = ref.startsWith('refs/tags/') && (timeOf(path.join(common, ref)) ?? -1) >= since
    if (isMade) fetched.made.push(ref.slice('refs/tags/'.length))
    else if (record && remote) fetched.stale.add(ref)
  }
  return fetched
}
