import type { Context } from '../engine/declaring/context.js'
import { askGit, GitCannotTell, runGit } from './run.js'
import { isTrial, isTriedRef, triedRef } from './trial.js'

export { GitCannotTell }

export interface Change {
  path: string
  status: 'added' | 'modified' | 'deleted' | 'renamed'
  /** The name that a renamed file had. */
  from?: string
}

/** A commit, and the name that it was found by. */
export interface Named {
  id: string
  name: string
}

const STATUSES: Record<string, Change['status']> = { A: 'added', D: 'deleted', R: 'renamed' }

export const isCommitId = (text: string): boolean => /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text)

/** `HEAD` or `HEAD~1`, which mean something else on a remote. */
export const isFromHead = (name: string): boolean => /^HEAD($|[~^])/.test(name)

/** The git repository around the base folder. It is only read, and nothing is fetched. */
export class Checkout {
  private constructor(
    readonly root: string,
    private readonly context: Context,
  ) {}

  static async open(context: Context): Promise<Checkout> {
    const root = await runGit(['rev-parse', '--show-toplevel'], context, context.project.basedir)
    if (!root) throw new GitCannotTell('the working directory is in no git checkout')
    return new Checkout(root.replace(/\r?\n$/, ''), context)
  }

  get isTried(): boolean {
    return isTrial(this.context.project.run.env)
  }

  /** `origin`, or the only remote. */
  async remoteName(): Promise<string | undefined> {
    const names = await this.lines('remote')
    return names.length === 1 ? names[0] : names.find((each) => each === 'origin')
  }

  /** The address of that remote. */
  async remote(): Promise<string | undefined> {
    const name = await this.remoteName()
    return name && this.line('remote', 'get-url', '--', name)
  }

  /** The commit that a name stands for here, or among the branches of `origin`. */
  async findCommit(name: string): Promise<string | undefined> {
    const tried = await this.findInTrial(name)
    if (tried) return tried.id
    const asWritten = name.startsWith('-') ? [`refs/tags/${name}`, `refs/heads/${name}`] : [name]
    return (await this.firstOf([...asWritten, `refs/remotes/origin/${name.replace(/^refs\/heads\//, '')}`]))
      ?.id
  }

  /** As `findCommit`, but the remote's branch comes before a local one, which may be stale or unpushed. */
  async findBase(name: string, preferred: 'branch' | 'tag'): Promise<Named | undefined> {
    const tried = isTriedRef(name, this.context.project.run.env) && (await this.findInTrial(name))
    if (tried) return { id: tried.id, name }
    if (!isFromHead(name) && !isCommitId(name)) {
      const remote = `${(await this.remoteName()) ?? 'origin'}/`
      const branches = name.startsWith(remote)
        ? [`remotes/${name}`]
        : [`remotes/${remote}${name}`, `heads/${name}`]
      const refs = preferred === 'tag' ? [`tags/${name}`, ...branches] : branches
      const found = await this.firstOf(refs.map((ref) => `refs/${ref}`))
      if (found) return { id: found.id, name: found.name.replace(/^refs\/\w+\//, '') }
    }
    const id = await this.findCommit(name)
    return id ? { id, name } : undefined
  }

  /** The full names of all branches and tags. */
  async refs(): Promise<string[]> {
    const refs = await this.lines(
      'for-each-ref',
      '--format=%(refname)',
      'refs/heads',
      'refs/remotes',
      'refs/tags',
    )
    const tried = triedRef(this.context.project.run.env)
    return tried && !refs.includes(tried) ? [...refs, tried] : refs
  }

  async isShallow(): Promise<boolean> {
    return (await this.line('rev-parse', '--is-shallow-repository')) !== 'false'
  }

  /** Undefined where the two share no history. Throws where a shallow clone hides the answer. */
  async mergeBase(base: string, head: string): Promise<string | undefined> {
    // Where a shallow clone is cut, commits look like roots, and a nearer ancestor may lie behind them.
    if (
      (await this.isShallow()) &&
      (await this.line('rev-list', '--max-parents=0', `${base}...${head}`, '--')) !== ''
    )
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

  /** What a command prints; undefined where it fails. */
  async line(...args: string[]): Promise<string | undefined> {
    return (await runGit(args, this.context, this.root))?.trim()
  }

  /** What a command prints; it throws where that fails. */
  async output(...args: string[]): Promise<string> {
    return (await askGit(args, this.context, { basedir: this.root })).output
  }

  async lines(...args: string[]): Promise<string[]> {
    return (await this.output(...args)).split('\n').filter(Boolean)
  }

  /** A runner would see what the event pushes, and the remote's other branches in place of the user's. */
  private async findInTrial(name: string): Promise<Named | undefined> {
    const { env } = this.context.project.run
    if (!isTrial(env) || isFromHead(name) || isCommitId(name)) return undefined
    const [, ref = '', steps] = /^([^~^]*)(.*)$/s.exec(name) ?? []
    const start = isTriedRef(ref, env)
      ? env.GITHUB_SHA
      : `refs/remotes/${await this.remoteName()}/${ref.replace(/^refs\/heads\//, '')}`
    return this.firstOf([`${start}${steps}`])
  }

  private async firstOf(names: string[]): Promise<Named | undefined> {
    for (const name of names) {
      const id = await this.line('rev-parse', '--verify', '--quiet', `${name}^{commit}`)
      if (id && isCommitId(id)) return { id, name }
    }
    return undefined
  }
}
