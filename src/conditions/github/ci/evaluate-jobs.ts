import type { Verdict } from '../../../engine/model/explanation.js'
import type { Run } from '../../../engine/declaring/project.js'
import { asText } from '../../../engine/model/reading.js'
import { isList, RichValue, type Value } from '../../../engine/model/value.js'
import { GateError } from '../../../support/errors.js'
import { suggest } from '../../../support/nearest.js'
import { listSome, plural, quote } from '../../../support/wording.js'
import { webAddress } from '../../../github/repository/addresses.js'
import { describeState } from '../../../github/ci/runs.js'
import { fieldOf } from '../../../engine/model/fields.js'

interface Needs {
  json: Value
  allowSkipped?: string[]
  allowFailed?: string[]
  repo?: string
}

const RESULTS = ['success', 'failure', 'cancelled', 'skipped']

const invalidJson = (cause: string): GateError =>
  new GateError(`jobs json: ${cause}; it must be what toJSON(needs) gives, in a job that has needs`, {
    attribute: 'json',
  })

function parse(json: Value): Value {
  if (typeof json === 'object' && !(json instanceof RichValue)) return json
  if (asText(json).trim() === '') throw invalidJson('it is empty')
  try {
    return (JSON.parse(asText(json)) as Value | null) ?? ''
  } catch {
    throw invalidJson('it is not valid JSON')
  }
}

function resultsIn(json: Value): Map<string, string> {
  const needs = parse(json)
  if (typeof needs !== 'object' || isList(needs)) throw invalidJson('it is no object')
  const results = new Map<string, string>()
  for (const name of Object.keys(needs)) {
    const result = fieldOf(fieldOf(needs, name, { asked: name }), 'result', { asked: `${name}.result` })
    if (typeof result !== 'string' || !RESULTS.includes(result))
      throw invalidJson(`${quote(name)} has no result`)
    results.set(name, result)
  }
  if (results.size === 0) throw invalidJson('it holds no jobs')
  return results
}

export function evaluateJobs(
  { json, allowSkipped = [], allowFailed = [], repo }: Needs,
  { env, warn }: Run,
): Verdict {
  const results = resultsIn(json)
  for (const name of [...allowSkipped, ...allowFailed]) {
    if (!results.has(name) && !['true', 'false', '*'].includes(name))
      warn(
        `jobs allows for ${quote(name)}, which is not among the needed jobs${suggest(name, results.keys())}`,
      )
  }
  const allowances: Record<string, string[]> = { skipped: allowSkipped, failure: allowFailed }
  const isAllowed = ([name, result]: [string, string]): boolean =>
    allowances[result]?.some((each) => [name, 'true', '*'].includes(each)) ?? false
  const describe = (jobs: [string, string][]): string =>
    listSome(jobs.map(([name, result]) => `${quote(name)} ${describeState(result)}`))

  const others = [...results].filter(([, result]) => result !== 'success')
  const refused = others.filter((job) => !isAllowed(job))
  let reason = `all succeeded: ${listSome([...results.keys()].map(quote))}`
  if (refused.length > 0)
    reason = `${describe(refused)} (${refused.length} of ${plural(results.size, 'needed job')})`
  else if (others.length > 0)
    reason = `${results.size - others.length} of ${results.size} succeeded, and as allowed ${describe(others)}`

  const repository = repo ?? env.GITHUB_REPOSITORY
  const url =
    repository && env.GITHUB_RUN_ID && webAddress(env, repository, 'actions/runs', env.GITHUB_RUN_ID)
  return { holds: refused.length === 0, reason, links: url ? [{ title: 'This run', url }] : undefined }
}
