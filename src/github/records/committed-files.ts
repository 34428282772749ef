import type { Context } from '../../engine/declaring/context.js'
import { ROUTES } from '../api/routes.js'
import { commitOf } from '../repository/event.js'
import { Repository, unlessMissing } from '../repository/repository.js'
import { GateError } from '../../support/errors.js'

/** A file of the current repository, from GitHub. Undefined where the commit is there, and has no such file. */
export async function fetchFile(
  path: string,
  revision: string,
  context: Context,
): Promise<Buffer | undefined> {
  const repository = await Repository.open(undefined, context)
  const [, name = '', steps] = /^([^~^]*)(.*)$/.exec(revision) ?? []
  const start = await commitOf(repository, name.replace(/^(refs\/remotes\/)?origin\//, ''))
  const ref = steps ? await commitOf(repository, start + steps) : start
  const found = await repository.get(ROUTES.content, { path, ref }, `file ${path}`).catch(unlessMissing)
  if (!found) return void (await repository.get(ROUTES.commit, { ref, per_page: 1 }, `commit ${ref}`))
  if (found.encoding !== 'base64' || typeof found.content !== 'string')
    throw new GateError('it is no file, or is over the 1 MB that GitHub sends')
  return Buffer.from(found.content, 'base64')
}

/** The names of the files in the top folder of the current commit; for another repository, of its default branch. */
export async function filesAtRoot(repo: string, context: Context): Promise<string[]> {
  const repository = await Repository.open(repo, context)
  const commit = await commitOf(repository, undefined)
  const { tree } = await repository.get(ROUTES.tree, { tree_sha: commit }, `commit ${commit}`)
  return tree.filter(({ type }) => type === 'blob').map(({ path }) => path)
}
