import type { Context } from '../../engine/declaring/context.js'
import { ROUTES } from '../api/routes.js'
import { commitOf } from '../repository/event.js'
import { Repository, unlessMissing } from '../repository/repository.js'
import { GateError } from '../../support/errors.js'

/** Fetches a file of a commit. Returns undefined if the commit exists but has no such file. */
export async function fetchFile(
  repository: Repository,
  path: string,
  ref: string,
): Promise<Buffer | undefined> {
  const found = await repository.get(ROUTES.content, { path, ref }, `file ${path}`).catch(unlessMissing)
  if (!found) return void (await repository.get(ROUTES.commit, { ref, per_page: 1 }, `commit ${ref}`))
  if (found.encoding !== 'base64' || typeof found.content !== 'string')
    throw new GateError('it is no file, or is over the 1 MB that GitHub sends')
  return Buffer.from(found.content, 'base64')
}

/** Lists the files in the top folder of the current commit, or of another repository's default branch. */
export async function filesAtRoot(repo: string, context: Context): Promise<string[]> {
  const repository = await Repository.open(repo, context)
  const commit = await commitOf(repository, undefined)
  const { tree } = await repository.get(ROUTES.tree, { tree_sha: commit }, `commit ${commit}`)
  return tree.filter(({ type }) => type === 'blob').map(({ path }) => path)
}
