import { compileWildcards } from '../../../java/ant-pattern/pattern.js'
import type { WorkflowRun } from '../../../github/api/routes.js'
import { splitItems } from '../../../github/attributes.js'
import { type Check, withoutMatrixValues } from '../../../github/ci/check.js'
import { readTitles, type Titles } from '../../../github/ci/workflows.js'
import type { Repository } from '../../../github/repository/repository.js'
import { compileName } from '../wildcards.js'

export interface Choice {
  names?: string[]
  pattern?: string
  ignore?: string[]
}

/** The checks and workflow runs that `names`, `pattern` and `ignore` select. */
export interface Selection {
  names: string[]
  /** The check's title, as a pull request's page shows it. */
  titleOf: (check: Check) => string
  matcherFor: (name: string) => (check: Check) => boolean
  selects: (check: Check) => boolean
  ignores: (run: WorkflowRun) => boolean
  /** Whether a name with `*` selects the check, so that a later job of its run may match too. */
  mayHaveMore: (check: Check) => boolean
}

/** GitHub attaches Dependabot's update runs to the default branch's tip, but they do not test that commit. */
const isUpdater = (run: WorkflowRun | undefined): boolean =>
  run?.path.startsWith('dynamic/dependabot/') ?? false

/** The legs of a matrix are queued together, so a `*` inside the brackets cannot match a job that comes later. */
export const isOpenEnded = (name: string): boolean => withoutMatrixValues(name).includes('*')

export async function selectionOf(
  { names: written = [], pattern, ignore = [] }: Choice,
  { checks, runs }: { checks: Check[]; runs: WorkflowRun[] },
  repository: Repository,
): Promise<Selection> {
  const regex =
    pattern === undefined
      ? undefined
      : (await import('../../../java/regex/for-element.js')).regexFor(pattern, repository.context, 'pattern')
  const areMatched = ignore.length > 0 || written.some((name) => /\*| \/ /.test(name))
  const titlesOf = await readTitles(repository, runs, areMatched)
  const qualifiedNames = ({ name, run }: Check, kinds: (keyof Titles)[]): string[] => {
    const titles = run ? kinds.flatMap((kind) => titlesOf(run)[kind] || []) : []
    return [name, ...titles.map((title) => `${title} / ${name}`)]
  }
  const matcherFor = (name: string): ((check: Check) => boolean) => {
    const test = compileName(name)
    // A `run-name` is free text that an outsider may control, so wildcards are not matched against it.
    const kinds: (keyof Titles)[] = name.includes('*') ? ['workflow', 'file'] : ['workflow', 'file', 'own']
    return (check) => qualifiedNames(check, name.includes(' / ') ? kinds : []).some(test)
  }
  const names = written.flatMap((name) => (checks.some(matcherFor(name)) ? name : splitItems(name)))
  const [named, openEnded] = [names.map(matcherFor), names.filter(isOpenEnded).map(matcherFor)]

  const unwanted = ignore.map((each) => compileWildcards(each))
  const isIgnored = (known: string[]): boolean => unwanted.some((test) => known.some(test))
  const isRunIgnored = (run: WorkflowRun): boolean => {
    const { workflow, file } = titlesOf(run)
    return isIgnored([workflow, file, `${workflow} / *`, `${file} / *`])
  }
  // GitHub can attach a check that a step creates through the API to any run, beside that run's own jobs.
  const withJobs = new Set(checks.filter(({ isJob }) => isJob).map(({ run }) => run))
  const isUpdatersJob = ({ run, isJob }: Check): boolean => isUpdater(run) && (isJob || !withJobs.has(run))
  return {
    names,
    matcherFor,
    titleOf: ({ name, run }) => [run && titlesOf(run).workflow, name].filter(Boolean).join(' / '),
    ignores: (run) => isUpdater(run) || isRunIgnored(run),
    mayHaveMore: (check) => openEnded.some((test) => test(check)),
    selects(check) {
      if (isIgnored(qualifiedNames(check, ['workflow', 'file'])) || (check.run && isRunIgnored(check.run)))
        return false
      if (named.some((test) => test(check))) return true
      return !isUpdatersJob(check) && (regex?.test(check.name) ?? names.length === 0)
    },
  }
}
