import type { Context } from '../engine/declaring/context.js'
import { runGitOrThrow, GitCannotTell, runGit } from './run.js'
import { isTrial, isTriedRef, triedRef } from './trial.js'

export { GitCannotTell }

/** A commit, and the name that it was found by. */
export interface Named {
  id: string
  name: string
  /** The exact revision that was passed to git. */
  written: string
}

export const isCommitId = (text: string): boolean => /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text)

/** Matches `HEAD` and forms such as `HEAD~1`, which mean a different commit on a remote. */
const isFromHead = (name: string): boolean => /^HEAD($|[~^])/.test(name)

/** Splits a revision such as `main~1` into the name `main` and the ancestor steps `~1`. */
export function splitSteps(revision: string): [name: string, steps: string] {
  const name = revision.replace(/[~^].*/s, '')
  return [name, revision.slice(name.length)]
}

/** The git repository that contains a folder. This class only reads it, and never fetches. */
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

  get isInTrial(): boolean {
    return isTrial(this.context.project.run.env)
  }

  /** True in a real workflow run, and false in a local run or under `antgate try`. */
  get isOnRunner(): boolean {
    return Boolean(this.context.project.run.env.GITHUB_ACTIONS) && !this.isInTrial
  }

  /** Returns `origin`, or the name of the only remote. */
  async remoteName(): Promise<string | undefined> {
    const names = await (this.remotes ??= this.lines('remote'))
    return names.length === 1 ? names[0] : names.find((each) => each === 'origin')
  }

  /** Returns the URL of the remote that remoteName() chooses. */
  async remote(): Promise<string | undefined> {
    const name = await this.remoteName()
    return name && this.line('remote', 'get-url', '--', name)
  }

  /** Resolves a name to a commit, first as written and then as a branch of `origin`. */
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
   * Like findNamed(), but prefers the remote's branch to a local branch, which may be stale or unpushed. With
   * `preferred` 'tag', a tag of that name comes first; with 'branch', a bare name never resolves to a tag.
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

  /** Lists the full names of all branches and tags. */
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

  /** Returns undefined if the commits share no history. Throws if a shallow clone may hide the merge base. */
  async mergeBase(base: string, head: string): Promise<string | undefined> {
    // The boundary commits of a shallow clone look like roots, and a nearer common ancestor may be hidden behind them.
    if (
      (await this.isShallow()) &&
      (await this.line('rev-list', '--max-parents=0', `${base}...${head}`, '--')) !== ''
    )
      throw new GitCannotTell('the checkout is too shallow to tell where the two commits parted')
    return this.line('merge-base', base, head)
  }

  /** Returns a git command's trimmed output, or undefined if the command fails. */
  async line(...args: string[]): Promise<string | undefined> {
    return (await runGit(args, this.context, this.root))?.trim()
  }

  /** Returns a git command's output, and throws if the command fails. */
  async output(...args: string[]): Promise<string> {
    return (await runGitOrThrow(args, this.context, { basedir: this.root })).output
  }

  async lines(...args: string[]): Promise<string[]> {
    return (await this.output(...args)).split('\n').filter(Boolean)
  }

  /**
   * Under `antgate try`, resolves a name as a runner would: the event's ref is GITHUB_SHA, and other branches
   * are the remote's, not the local ones.
   */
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
