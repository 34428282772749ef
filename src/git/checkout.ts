import type { Context } from '../engine/declaring/context.js'
import { GitCannotTell, runGit } from './run.js'

export { GitCannotTell }

export interface Change {
  path: string
  status: 'added' | 'modified' | 'deleted' | 'renamed'
  /** The name that a renamed file had. */
  from?: string
}

const STATUSES: Record<string, Change['status']> = { A: 'added', D: 'deleted', R: 'renamed' }

export const isCommitId = (text: string): boolean => /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text)

/** The git repository around the base folder. It is only read, and nothing is fetched. */
export class Checkout {
  private constructor(
    private readonly root: string,
    private readonly context: Context,
  ) {}

  static async open(context: Context): Promise<Checkout> {
    const root = await runGit(['rev-parse', '--show-toplevel'], context, context.project.basedir)
    if (!root) throw new GitCannotTell('the working directory is in no git checkout')
    return new Checkout(root.replace(/\r?\n$/, ''), context)
  }

  /** The address of `origin`, or of the only remote. */
  async remote(): Promise<string | undefined> {
    const names = (await this.line('remote'))?.split('\n') ?? []
    const name = names.length === 1 ? names[0] : names.find((each) => each === 'origin')
    return name && this.line('remote', 'get-url', '--', name)
  }

  /** The commit that a name stands for here, or among the branches of `origin`. */
  async findCommit(name: string): Promise<string | undefined> {
    const asWritten = name.startsWith('-') ? [`refs/tags/${name}`, `refs/heads/${name}`] : [name]
    for (const candidate of [...asWritten, `refs/remotes/origin/${name.replace(/^refs\/heads\//, '')}`]) {
      const id = await this.line('rev-parse', '--verify', '--quiet', `${candidate}^{commit}`)
      if (id && isCommitId(id)) return id
    }
    return undefined
  }

  /** Undefined where the two share no history. Throws where a shallow clone hides the answer. */
  async mergeBase(base: string, head: string): Promise<string | undefined> {
    // Where a shallow clone is cut, commits look like roots, and a nearer ancestor may lie behind them.
    const isShallow = (await this.line('rev-parse', '--is-shallow-repository')) !== 'false'
    if (isShallow && (await this.line('rev-list', '--max-parents=0', `${base}...${head}`, '--')) !== '')
      throw new GitCannotTell('the checkout is too shallow to tell where the two commits parted')
    return this.line('merge-base', base, head)
  }

  /**
   * The files that differ between two commits; all files of `head` without a `base`. Finding renames reads the
   * files, which a partial clone may lack; otherwise a rename is a deletion and an addition.
   */
  async changes(base: string | undefined, head: string, findsRenames: boolean): Promise<Change[]> {
    const renames = findsRenames ? ['--find-renames', '-l0'] : ['--no-renames']
    const command = base
      ? ['diff-tree', '-r', '-z', '--name-status', '--ignore-submodules=none', ...renames, base]
      : ['ls-tree', '-r', '-z', '--name-only']
    const listing = await runGit([...command, head, '--'], this.context, this.root)
    if (listing === undefined) throw new GitCannotTell('git cannot list the files of the commits')
    if (!base) return listing.split('\0').flatMap((path) => (path ? [{ path, status: 'added' }] : []))
    return [...listing.matchAll(/(?:R\d*\0([^\0]+)|([A-Z]))\0([^\0]+)\0/g)].map(
      ([, from, letter = 'R', path = '']) => ({ path, status: STATUSES[letter] ?? 'modified', from }),
    )
  }

  private async line(...args: string[]): Promise<string | undefined> {
    return (await runGit(args, this.context, this.root))?.trim()
  }
}
