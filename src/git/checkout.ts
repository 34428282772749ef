import type { Context } from '../engine/declaring/context.js'
import { askGit, GitCannotTell, runGit } from './run.js'
import { isTrial, isTriedRef, triedRef } from './trial.js'

export { GitCannotTell }

/** A commit, and the name that it was found by. */
export interface Named {
  id: string
  name: string
  /** As git was asked for it. */
  written: string
}

export const isCommitId = (text: string): boolean => /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text)

/** `HEAD` or `HEAD~1`, which mean something else on a remote. */
const isFromHead = (name: string): boolean => /^HEAD($|[~^])/.test(name)

/** `main~1` is the name `main`, and the steps `~1` to an ancestor. */
export function splitSteps(revision: string): [name: string, steps: string] {
  const name = revision.replace(/[~^].*/s, '')
  return [name, revision.slice(name.length)]
}

/** The git repository around a folder. It is only read, and nothing is fetched. */
export class Checkout {
  private remotes?: Promise<string[]>

  private constructor(
    readonly root: string,
    private readonly context: Context,
  ) {}

  static async open(context: Context, folder = context.project.basedir): Promise<Checkout> {
    const root = await runGit(['rev-parse', '--show-toplevel'], context, folder)
    if (!root) throw new GitCannotTell('the working directory is in no git checkout')
    return new Checkout(root.replace(/\r?\n$/, ''), context)
  }

  get isTried(): boolean {
    return isTrial(this.context.project.run.env)
  }

  /** In a real workflow run, and neither at a desk nor in a trial. */
  get isOnRunner(): boolean {
    return Boolean(this.context.project.run.env.GITHUB_ACTIONS) && !this.isTried
  }

  /** `origin`, or the only remote. */
  async remoteName(): Promise<string | undefined> {
    const names = await (this.remotes ??= this.lines('remote'))
    return names.length === 1 ? names[0] : names.find((each) => each === 'origin')
  }

  /** The address of that remote. */
  async remote(): Promise<string | undefined> {
    const name = await this.remoteName()
    return name && this.line('remote', 'get-url', '--', name)
  }

  /** The commit that a name stands for here, or among the branches of `origin`. */
  async findNamed(name: string): Promise<Named | undefined> {
    const asWritten = name.startsWith('-') ? [`refs/tags/${name}`, `refs/heads/${name}`] : [name]
    const ofOrigin = `refs/remotes/origin/${name.replace(/^refs\/heads\//, '')}`
    const found = (await this.findInTrial(name)) ?? (await this.firstOf([...asWritten, ofOrigin]))
    return found && { ...found, name }
  }

  async findCommit(name: string): Promise<string | undefined> {
    return (await this.findNamed(name))?.id
  }

  /**
   * As `findNamed`, but the remote's branch comes before a local one, which may be stale or unpushed. A bare name
   * is a tag before all that, or else never.
   */
  async findBase(name: string, preferred: 'branch' | 'tag'): Promise<Named | undefined> {
    if (isFromHead(name) || isCommitId(name)) return this.findNamed(name)
    const { env } = this.context.project.run
    const tag = `refs/tags/${splitSteps(name)[0]}`
    if (isTriedRef(name, env) && (preferred === 'tag' || triedRef(env) !== tag)) return this.findNamed(name)
    const remote = `${(await this.remoteName()) ?? 'origin'}/`
    const branches = name.startsWith(remote)
      ? [`remotes/${name}`]
      : [`remotes/${remote}${name}`, `heads/${name}`]
    const refs = preferred === 'tag' ? [`tags/${name}`, ...branches] : branches
    const found = await this.firstOf(refs.map((ref) => `refs/${ref}`))
    if (found) return { ...found, name: found.name.replace(/^refs\/\w+\//, '') }
    return preferred === 'branch' && (await this.refs()).includes(tag) ? undefined : this.findNamed(name)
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
    const [ref, steps] = splitSteps(name)
    const start = isTriedRef(ref, env)
      ? env.GITHUB_SHA
      : `refs/remotes/${await this.remoteName()}/${ref.replace(/^refs\/heads\//, '')}`
    return this.firstOf([`${start}${steps}`])
  }

  private async firstOf(names: string[]): Promise<Named | undefined> {
    for (const name of names) {
      const id = await this.line('rev-parse', '--verify', '--quiet', `${name}^{commit}`)
      if (id && isCommitId(id)) return { id, name, written: name }
    }
    return undefined
  }
}
