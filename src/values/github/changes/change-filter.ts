import type { Context } from '../../../engine/declaring/context.js'
import type { Change } from '../../../git/changes.js'
import { compileFilter, compileFolderFilter } from '../../../resources/patterns/filter.js'
import { pauseIfBusy } from '../../../support/timers.js'
import { quote } from '../../../support/wording.js'

type Test = (path: string) => boolean

const PATHS_PER_TURN = 2000

/** Picks changed files by their paths and their status. */
export class ChangeFilter {
  private constructor(
    private readonly patterns: string[],
    private readonly matches: Test,
    private readonly reaches: Test,
    private readonly statuses: Change['status'][] | undefined,
    private readonly context: Context,
  ) {}

  static async compile(
    patterns: string[],
    statuses: Change['status'][] | undefined,
    context: Context,
  ): Promise<ChangeFilter> {
    const matches = await compileFilter(patterns, context)
    return new ChangeFilter(patterns, matches, await compileFolderFilter(patterns), statuses, context)
  }

  /** A rename counts under both names. For `all`, the old name is listed only if deleted files are wanted too. */
  pathsAmong(changes: Change[], need: 'any' | 'all', test = this.matches): Promise<string[]> {
    const withOldNames = need === 'any' || this.takes('deleted')
    const paths = changes.flatMap(({ path, from, status }) =>
      this.takes(status) ? [path, ...(from && withOldNames ? [from] : [])] : [],
    )
    return this.select([...new Set(paths)], test)
  }

  /** Whether the change is of a submodule that may contain matching files. */
  leadsInto({ path, status, submodule }: Change): boolean {
    // GitHub does not always mark a submodule, but a path that a pattern uses as a folder cannot be a plain file.
    const isNamedAsFolder = (): boolean =>
      this.patterns.some((each) => each.replace(/^\.?\//, '').startsWith(`${path}/`))
    if (!submodule && !(status === 'modified' && isNamedAsFolder())) return false
    // The files inside a modified submodule may have any status.
    const isTaken = this.takes(status)
    return (isTaken || status === 'modified') && !(isTaken && this.matches(path)) && this.reaches(path)
  }

  /** Call this when no file matches. It raises a doubt about a file that almost matches. */
  async doubtNearMisses(changes: Change[]): Promise<void> {
    const { patterns, matches, context } = this
    const matchesLower = await compileFilter(patterns.map((each) => each.toLowerCase()))
    // A file that a `!` pattern excludes is not a near miss.
    const isNamed = await compileFilter(patterns.filter((each) => !each.startsWith('!')))
    const [inOtherCase] = await this.pathsAmong(
      changes,
      'any',
      (path) => matchesLower(path.toLowerCase()) && !isNamed(path),
    )
    if (inOtherCase)
      context.doubt(
        `the changed file ${quote(inOtherCase)} matches only in another letter case; add a pattern for it, with ! to leave it out`,
        { evenIfFalse: true },
      )

    const moved = changes.find(
      ({ path, from }) =>
        from &&
        !this.takes('renamed') &&
        matches(path) !== matches(from) &&
        this.takes(matches(path) ? 'added' : 'deleted'),
    )
    if (moved?.from)
      context.doubt(
        `${quote(moved.from)} became ${quote(moved.path)}, which has the status renamed; add that to status=, or ask for it apart`,
      )
  }

  private takes(status: Change['status']): boolean {
    return this.statuses?.includes(status) ?? true
  }

  private async select(paths: string[], test: Test): Promise<string[]> {
    const selected: string[] = []
    for (let start = 0; start < paths.length; start += PATHS_PER_TURN) {
      selected.push(...paths.slice(start, start + PATHS_PER_TURN).filter(test))
      await pauseIfBusy(this.context.signal)
    }
    return selected
  }
}
