import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict } from '../../../engine/model/explanation.js'
import { hasTag, shortTagName } from '../../../github/records/refs.js'
import { Repository } from '../../../github/repository/repository.js'
import { quote } from '../../../support/wording.js'
import { doubtLetterCase } from './letter-case.js'

export async function evaluateTag(
  input: { name: string; repo?: string },
  context: Context,
): Promise<Verdict> {
  const repository = await Repository.open(input.repo, context)
  const name = shortTagName(input.name)
  const holds = await hasTag(repository, name)
  // GitHub has no case-insensitive search for tags, so only the lower-case name is tried.
  const lower = name.toLowerCase()
  if (!holds && lower !== name && (await hasTag(repository, lower))) doubtLetterCase(name, [lower], context)
  return {
    holds,
    reason: `${quote(name)} ${holds ? 'exists' : 'does not exist'} in ${repository.name}`,
    links: holds ? [repository.link(name, 'releases/tag', name)] : undefined,
  }
}
