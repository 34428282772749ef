import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict } from '../../../engine/model/explanation.js'
import { splitItems } from '../../../github/attributes.js'
import { readLabels } from '../../../github/records/pull-requests.js'
import { Repository } from '../../../github/repository/repository.js'
import { typoAmong } from '../../../support/nearest.js'
import { listChoices, listSome, quote } from '../../../support/wording.js'
import { compileName } from '../wildcards.js'

export async function evaluateLabel(
  { name: written, pr, repo }: { name: string[]; pr?: number; repo?: string },
  context: Context,
): Promise<Verdict> {
  const labels = await readLabels(await Repository.open(repo, context), pr)
  const wanted = written.flatMap(splitItems)
  const shown = listChoices(wanted.map(quote))
  if (!labels) return { holds: false, reason: `${shown} is not set, as the commit has no pull request` }
  const { names, owner, link } = labels
  for (const each of new Set([...written, ...wanted])) {
    const found = names.find(compileName(each, false))
    if (found !== undefined)
      return {
        holds: true,
        reason: `${quote(each.includes('*') ? found : each)} is on ${owner}`,
        links: [link],
      }
  }
  for (const each of wanted) {
    const typoOf = typoAmong(each, names)
    if (typoOf)
      context.doubt(
        `${owner} has no label ${quote(each)}, but has ${quote(typoOf)}; write that, or ask labels()`,
      )
  }
  const reason = `${shown} is not on ${owner}, which has ${listSome(names.map(quote)) || 'no labels'}`
  return { holds: false, reason, links: [link] }
}
