import { compileWildcards } from '../../../java/ant-pattern/pattern.js'
import { GateError, messageOf } from '../../../support/errors.js'
import type { WorkflowRun } from '../../../github/api/routes.js'
import type { Check } from '../../../github/ci/commit-checks.js'
import { fileOf, titleOf } from '../../../github/ci/runs.js'

export interface Choice {
  names?: string[]
  pattern?: string
  ignore?: string[]
}

/** Which checks and workflow runs `names`, `pattern` and `ignore` leave to be judged. */
export interface Selection {
  takes: (check: Check) => boolean
  ignores: (run: WorkflowRun) => boolean
}

/** As a pull request's page shows it. */
export const fullNameOf = ({ name, run }: Check): string => (run ? `${titleOf(run)} / ${name}` : name)

export const answersTo = (check: Check, name: string): boolean =>
  name === check.name || name === fullNameOf(check)

async function compilePattern(pattern: string): Promise<{ test(text: string): boolean }> {
  const { compileJavaRegex } = await import('../../../java/regex/index.js')
  try {
    return compileJavaRegex(pattern)
  } catch (error) {
    throw new GateError(messageOf(error), { attribute: 'pattern' })
  }
}

export async function selectionOf({ names = [], pattern, ignore = [] }: Choice): Promise<Selection> {
  const regex = pattern === undefined ? undefined : await compilePattern(pattern)
  const unwanted = ignore.map((each) => compileWildcards(each))
  const isIgnored = (...known: string[]): boolean => unwanted.some((test) => known.some(test))
  const ignores = (run: WorkflowRun): boolean => isIgnored(titleOf(run), fileOf(run), `${titleOf(run)} / *`)
  return {
    ignores,
    takes(check) {
      if (isIgnored(check.name, fullNameOf(check)) || (check.run && ignores(check.run))) return false
      if (!regex && names.length === 0) return true
      return names.some((name) => answersTo(check, name)) || (regex?.test(check.name) ?? false)
    },
  }
}
