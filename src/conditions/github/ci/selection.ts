import { compileWildcards } from '../../../java/ant-pattern/pattern.js'
import type { WorkflowRun } from '../../../github/api/routes.js'
import { splitItems } from '../../../github/attributes.js'
import { type Check, stemOf } from '../../../github/ci/check.js'
import { readTitles, type Titles } from '../../../github/ci/workflows.js'
import type { Repository } from '../../../github/repository/repository.js'
import { compileName } from '../wildcards.js'

export interface Choice {
  names?: string[]
  pattern?: string
  ignore?: string[]
}

/** Which checks and workflow runs `names`, `pattern` and `ignore` leave to be judged. */
export interface Selection {
  names: string[]
  /** As a pull request's page shows it. */
  titleOf: (check: Check) => string
  answersTo: (name: string) => (check: Check) => boolean
  takes: (check: Check) => boolean
  ignores: (run: WorkflowRun) => boolean
  /** Whether a name with `*` takes it, which a later job of its run may match too. */
  mayHaveMore: (check: Check) => boolean
}

/** Dependabot's search for updates is filed under the default branch's tip, but tests nothing of it. */
const isUpdater = (run: WorkflowRun | undefined): boolean =>
  run?.path.startsWith('dynamic/dependabot/') ?? false

/** The legs of a matrix are queued together, so a `*` between its brackets leaves nothing to come. */
export const isOpenEnded = (name: string): boolean => stemOf(name).includes('*')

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
  const spellings = ({ name, run }: Check, kinds: (keyof Titles)[]): string[] => {
    const titles = run ? kinds.flatMap((kind) => titlesOf(run)[kind] || []) : []
    return [name, ...titles.map((title) => `${title} / ${name}`)]
  }
  const answersTo = (name: string): ((check: Check) => boolean) => {
    const test = compileName(name)
    // A `run-name` is someone's free text, in which a wildcard could find anything.
    const kinds: (keyof Titles)[] = name.includes('*') ? ['workflow', 'file'] : ['workflow', 'file', 'own']
    return (check) => spellings(check, name.includes(' / ') ? kinds : []).some(test)
  }
  const names = written.flatMap((name) => (checks.some(answersTo(name)) ? name : splitItems(name)))
  const [named, openEnded] = [names.map(answersTo), names.filter(isOpenEnded).map(answersTo)]

  const unwanted = ignore.map((each) => compileWildcards(each))
  const isIgnored = (known: string[]): boolean => unwanted.some((test) => known.some(test))
  const isRunIgnored = (run: WorkflowRun): boolean => {
    const { workflow, file } = titlesOf(run)
    return isIgnored([workflow, file, `${workflow} / *`, `${file} / *`])
  }
  // A check that a step makes through the API can be filed under any run, beside that run's own jobs.
  const withJobs = new Set(checks.filter(({ isJob }) => isJob).map(({ run }) => run))
  const isUpdatersJob = ({ run, isJob }: Check): boolean => isUpdater(run) && (isJob || !withJobs.has(run))
  return {
    names,
    answersTo,
    titleOf: ({ name, run }) => [run && titlesOf(run).workflow, name].filter(Boolean).join(' / '),
    ignores: (run) => isUpdater(run) || isRunIgnored(run),
    mayHaveMore: (check) => openEnded.some((test) => test(check)),
    takes(check) {
      if (isIgnored(spellings(check, ['workflow', 'file'])) || (check.run && isRunIgnored(check.run)))
        return false
      if (named.some((test) => test(check))) return true
      return !isUpdatersJob(check) && (regex?.test(check.name) ?? names.length === 0)
    },
  }
}
