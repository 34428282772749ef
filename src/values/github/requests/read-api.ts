import { isList, type Value } from '../../../engine/model/value.js'
import type { Context } from '../../../engine/declaring/context.js'
import { getAllPages } from '../../../github/repository/any-path.js'
import { currentRepository } from '../../../github/repository/current.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'

interface Wanted {
  path?: string
  repo?: string
}

async function fullPath({ path = '', repo }: Wanted, context: Context): Promise<string> {
  const template = path.startsWith('/') ? path : `/repos/{owner}/{repo}${path.replace(/^(?=[^?])/, '/')}`
  if (!/\{(owner|repo)\}/.test(template)) {
    if (repo === undefined) return template
    throw new GateError('a path with a leading / is not below a repository; leave out the / or repo=', {
      attribute: 'repo',
    })
  }
  const [owner = '', name = ''] = (repo ?? (await currentRepository(context))).split('/')
  return template.replaceAll('{owner}', owner).replaceAll('{repo}', name)
}

/** GitHub truncates searches, trees and comparisons, and only a field of the reply shows that. */
function isCutShort(data: Value): boolean {
  const { total_count, total_commits, commits, truncated, incomplete_results } = data as Record<
    string,
    unknown
  >
  const lengths = Object.values(data).flatMap((each) => (Array.isArray(each) ? each.length : []))
  return (
    truncated === true ||
    incomplete_results === true ||
    (lengths.length > 0 && Number(total_count) > Math.max(...lengths)) ||
    (Array.isArray(commits) && Number(total_commits) > commits.length)
  )
}

export async function readApi(wanted: Wanted, context: Context): Promise<Value> {
  const path = await fullPath(wanted, context)
  const data = (await getAllPages(path, context)) as Value
  if (!isList(data) && !/[?&]page=/.test(path) && isCutShort(data))
    context.doubt(`GitHub lists only a part of ${quote(path)}; ask for less, or if that is meant, add page=1`)
  return data
}
