import type { Context } from '../../engine/declaring/context.js'
import type { Link } from '../../engine/model/explanation.js'
import { decodeText } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { ROUTES } from '../api/routes.js'
import { commitOf, showCommit } from '../repository/event.js'
import { Repository } from '../repository/repository.js'

/** Reads a file of the current commit, or of another repository's default branch. */
export async function readRemoteFile(
  { file, repo }: { file: string; repo: string },
  context: Context,
): Promise<{ text: string; link: Link }> {
  const names = file.split(/[/\\]/).filter((name) => name !== '' && name !== '.')
  if (names.length === 0 || names.includes('..'))
    throw new GateError(`${quote(file)} is not a path inside the repository`, { attribute: 'file' })
  const path = names.join('/')
  const repository = await Repository.open(repo, context)
  const ref = await commitOf(repository, undefined)
  const found = await repository.get(
    ROUTES.content,
    { path, ref },
    `file ${quote(path)} at ${showCommit(ref)}`,
  )
  if (found.encoding !== 'base64' || typeof found.content !== 'string')
    throw new GateError(
      `${quote(path)} in ${repo} is no file, or is over the 1 MB that GitHub sends; check it out, and leave repo= out`,
    )
  const onGuess = (message: string): void => context.project.run.warn(`${path} in ${repo} ${message}`)
  return {
    text: decodeText(Buffer.from(found.content, 'base64'), { onGuess }),
    link: { title: path, url: found.html_url ?? repository.link(path, 'blob', ref, path).url },
  }
}
