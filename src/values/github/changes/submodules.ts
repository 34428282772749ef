import { existsSync } from 'node:fs'
import path from 'node:path'
import type { Context } from '../../../engine/declaring/context.js'
import { type Change, changesBetween, type Detail } from '../../../git/changes.js'
import { Checkout, GitCannotTell } from '../../../git/checkout.js'
import { catchGitCannotTell } from '../../../git/run.js'
import type { ChangeFilter } from './change-filter.js'

async function changesInside(
  { path: name, submodule: { before, after } = {} }: Change,
  detail: Detail,
  context: Context,
): Promise<Change[] | undefined> {
  const folder = after && path.join((await Checkout.open(context)).root, name)
  if (!folder || !existsSync(path.join(folder, '.git'))) return undefined
  const changes = await changesBetween(await Checkout.open(context, folder), before, after, detail)
  return changes.map((each) => ({
    ...each,
    path: `${name}/${each.path}`,
    from: each.from && `${name}/${each.from}`,
  }))
}

/**
 * A changed submodule is listed as one file. If a pattern can match inside it, its own changes replace that entry.
 * The submodule stays `unexpanded` if its checkout lacks either commit.
 */
export async function expandSubmodules(
  listed: Change[],
  filter: ChangeFilter,
  detail: Detail,
  context: Context,
): Promise<{ changes: Change[]; unexpanded: Change[] }> {
  const [changes, unexpanded]: [Change[], Change[]] = [[], []]
  const queue = [...listed]
  for (const change of queue) {
    const isEntered = filter.leadsInto(change)
    const inside = isEntered
      ? await changesInside(change, detail, context).catch(catchGitCannotTell)
      : undefined
    if (inside && !(inside instanceof GitCannotTell)) for (const each of inside) queue.push(each)
    else (isEntered ? [changes, unexpanded] : [changes]).forEach((list) => list.push(change))
  }
  return { changes, unexpanded }
}
