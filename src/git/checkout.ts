import type { Context } from '../engine/declaring/context.js'
import { GateError } from '../support/errors.js'

/** git could not tell. The message is a clause: `git is not installed`. */
export class GitCannotTell extends GateError {}

export const isCommitId = (text: string): boolean => /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text)

/** What a command prints, or undefined where it fails. Callers pass no text of users that could be an option. */
async function run(
  args: string[],
  { project, signal }: Context,
  basedir: string,
): Promise<string | undefined> {
  const { findProgram, runProgram } = await import('../support/program.js')
  const env = { ...project.run.env, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0', GIT_NO_LAZY_FETCH: '1' }
  const scope = { platform: project.platform, basedir, env }
  const program = findProgram('git', scope)
  if (!program) throw new GitCannotTell('git is not installed')
  const { status, stdout, stderr, isCut } = await runProgram(program, args, { ...scope, signal })
  if (isCut) throw new GitCannotTell(`git ${args[0]} prints more than can be held in memory`)
  if (stderr.includes('dubious ownership'))
    throw new GitCannotTell(
      "git distrusts the checkout, which is another user's (see its safe.directory setting)",
    )
  return status === 0 ? stdout.toString() : undefined
}

/** The git repository around the base folder. It is only read, and nothing is fetched. */
export class Checkout {
  private constructor(
    private readonly root: string,
    private readonly context: Context,
  ) {}

  static async open(context: Context): Promise<Checkout> {
    const root = await run(['rev-parse', '--show-toplevel'], context, context.project.basedir)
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

  /** The paths that differ between two commits; all paths of `head` without a `base`. A rename gives both names. */
  async changedPaths(base: string | undefined, head: string): Promise<string[]> {
    const command = base ? ['diff-tree', '--no-renames', '--ignore-submodules=none'] : ['ls-tree']
    const args = [...command, '-r', '-z', '--name-only', ...(base ? [base] : []), head, '--']
    const listing = await run(args, this.context, this.root)
    if (listing === undefined) throw new GitCannotTell('git cannot list the files of the commits')
    return listing.split('\0').filter(Boolean)
  }

  private async line(...args: string[]): Promise<string | undefined> {
    return (await run(args, this.context, this.root))?.trim()
  }
}
