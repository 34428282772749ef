import type { Context } from '../../engine/declaring/context.js'
import { Checkout, GitCannotTell, isCommitId, type Named, splitSteps } from '../../git/checkout.js'
import { type Fetched, readFetched } from '../../git/fetched.js'
import { catchGitCannotTell } from '../../git/run.js'
import { allTags, tagsIn } from '../../git/tags.js'
import { GateError, NotYet } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { quote } from '../../support/wording.js'
import { ROUTES } from '../api/routes.js'
import { commitOf, defaultBranch, eventOf, showCommit } from './event.js'
import { type Origin, originOf } from './origin.js'
import { Repository, unlessMissing } from './repository.js'

/** How a bare name is resolved. For a `base`, a tag takes precedence over a branch. A `branch` is never a tag. */
type Meaning = 'commit' | 'base' | 'branch'

/** Removes the prefix `origin/`, which GitHub does not know. */
export const withoutRemote = (name: string): string => name.replace(/^(refs\/remotes\/)?origin\//, '')

const tagAdvice = (name: string): string => `for the tag, write ${quote(`refs/tags/${name}`)}`

/**
 * Resolves refs from the checkout, and falls back to GitHub. A commit id means the same everywhere, but in a
 * workflow the checkout resolves a name only if it is a clone of the workflow's repository, and this job fetched the
 * name.
 */
export class Sources {
  private fetched?: Promise<Fetched>

  private constructor(
    readonly context: Context,
    /** The checkout, or why there is none. */
    private readonly opened: Checkout | GitCannotTell,
    private readonly origin: Origin,
  ) {}

  static async open(context: Context, folder?: string): Promise<Sources> {
    const opened = await Checkout.open(context, folder).catch(catchGitCannotTell)
    return new Sources(context, opened, opened instanceof Checkout ? await originOf(opened, context) : {})
  }

  get checkout(): Checkout | undefined {
    return this.opened instanceof Checkout ? this.opened : undefined
  }

  repository(): Promise<Repository> {
    return Repository.open(this.origin.other, this.context)
  }

  /** Returns the repository only in a workflow run that is about that repository. */
  async repositoryOfRun(): Promise<Repository | undefined> {
    return this.context.project.run.env.GITHUB_REPOSITORY && !this.origin.other
      ? this.repository()
      : undefined
  }

  /** Runs `ask` on the checkout, and returns its value or the reason why the checkout cannot provide one. */
  async askCheckout<T>(ask: (checkout: Checkout) => Promise<T>): Promise<T | GitCannotTell> {
    return this.opened instanceof Checkout ? ask(this.opened).catch(catchGitCannotTell) : this.opened
  }

  /** For a query by commit id, which the checkout may serve even though GitHub had to resolve the name. */
  async byId<T>(ofCheckout: (checkout: Checkout) => Promise<T>, ofGitHub: () => Promise<T>): Promise<T> {
    const local = await this.askCheckout(ofCheckout)
    return local instanceof GitCannotTell ? ofGitHub() : local
  }

  /** Tries the checkout, then GitHub. `what` completes the error message "cannot tell …". */
  async ask<T>(
    what: string,
    ofCheckout: (checkout: Checkout) => Promise<T>,
    ofGitHub: (repository: Repository) => Promise<T>,
  ): Promise<T> {
    const local = await this.askCheckout(ofCheckout)
    if (!(local instanceof GitCannotTell)) return local
    const advice = this.origin.fork
      ? "For its branches and tags, check out the workflow's own repository with fetch-depth: 0"
      : 'For all branches, tags and commits, give actions/checkout fetch-depth: 0'
    const failure = ({ message, retry }: GateError): GateError =>
      new (retry ? NotYet : GateError)(`cannot tell ${what}: ${local.message}, and ${message}. ${advice}`)
    const repository = await this.repository().catch(() => {
      throw failure(new GateError('there is no repository on GitHub to ask'))
    })
    return ofGitHub(repository).catch((error: unknown) => {
      throw error instanceof GateError ? failure(error) : error
    })
  }

  /** Resolves a name to a commit id. */
  async find(name: string): Promise<string> {
    if (isCommitId(name)) return name
    return this.ask(
      `which commit ${showCommit(name)} is`,
      async (checkout) => (await this.findIn(checkout, name)).id,
      (repository) => this.findOnGitHub(repository, name),
    )
  }

  /** Resolves `ref`, or the commit that the run is about. A pull request's test merge is replaced by its head. */
  async subject(ref: string | undefined): Promise<string> {
    const { checkout, context } = this
    const { GITHUB_SHA, GITHUB_EVENT_NAME } = context.project.run.env
    const repository = await this.repositoryOfRun()
    if (repository && ref === undefined) {
      const [id, checkedOut] = [await commitOf(repository, undefined), await checkout?.findCommit('HEAD')]
      if (checkedOut && checkedOut !== id && checkedOut !== GITHUB_SHA)
        context.doubt(
          `the run is about ${showCommit(id)}, but ${showCommit(checkedOut)} is checked out; say which is meant, as in ref='HEAD'`,
        )
      return id
    }
    const id = await this.find(ref ?? 'HEAD')
    const pull = repository && eventOf(repository).pull_request
    const isTrialMerge = id === GITHUB_SHA && !pull?.merged && GITHUB_EVENT_NAME !== 'pull_request_target'
    return (isTrialMerge && pull?.head?.sha) || id
  }

  /** Throws `GitCannotTell` if the checkout lacks the name, or may resolve it to another commit than GitHub does. */
  async findIn(checkout: Checkout, name: string, meaning: Meaning = 'commit'): Promise<Named> {
    const isBranch = this.isBranch(name, meaning)
    // Outside a runner, git's own rules resolve the name.
    const isPlain = meaning === 'commit' && !checkout.isOnRunner
    const found =
      (await (isPlain ? checkout.findNamed(name) : checkout.findBase(name, isBranch ? 'branch' : 'tag'))) ??
      (await throwUnknownRef(checkout, name))
    const [start] = splitSteps(found.written)
    if (!checkout.isOnRunner || start === 'HEAD' || isCommitId(start)) return found
    const ref = (await checkout.line('rev-parse', '--symbolic-full-name', start)) ?? ''
    const ofRemote = `refs/remotes/${await checkout.remoteName()}/`
    if (/^refs\/(heads|tags)\//.test(ref) || ref.startsWith(ofRemote)) this.refuseFork()
    if ((await this.lastFetch(checkout)).stale.has(ref)) throw staleRefError(found.name)
    return found
  }

  async findOnGitHub(repository: Repository, name: string, meaning: Meaning = 'commit'): Promise<string> {
    const [start, steps] = splitSteps(name)
    const plain = withoutRemote(start)
    if (steps) {
      const step = (await this.findOnGitHub(repository, start, meaning)) + steps
      return (await this.checkout?.findCommit(step)) ?? commitOf(repository, step)
    }
    // To GitHub, HEAD is the default branch.
    if (start === 'HEAD') return (await this.checkout?.findCommit(start)) ?? commitOf(repository, undefined)
    if (plain === 'HEAD') return commitOf(repository, await defaultBranch(repository))
    if (this.isBranch(name, meaning) && !isCommitId(plain) && !plain.startsWith('refs/')) {
      const branch = await commitOf(repository, `heads/${plain}`).catch(unlessMissing)
      if (branch) return branch
      if (await commitOf(repository, `tags/${plain}`).catch(unlessMissing))
        throw new GateError(`${repository.name} has no branch ${quote(plain)}; ${tagAdvice(plain)}`)
    }
    return commitOf(repository, plain)
  }

  /** The repository's tags, and those that an earlier step has made but not pushed. */
  async tags(what: string): Promise<string[]> {
    const ofCheckout = async (checkout: Checkout): Promise<string[]> => {
      this.refuseFork()
      const tags = await allTags(checkout)
      const stale = checkout.isOnRunner ? (await this.lastFetch(checkout)).stale : undefined
      const old = tags.find((tag) => stale?.has(`refs/tags/${tag}`))
      if (old) throw staleRefError(old)
      return tags
    }
    return this.ask(what, ofCheckout, async (repository) => {
      const { checkout } = this
      const pushed = (await repository.list(ROUTES.tags, {}, 'tags')).map(({ name }) => name)
      if (!checkout) return pushed
      const made = checkout.isOnRunner ? (await this.lastFetch(checkout)).made : await tagsIn(checkout)
      return [...new Set([...pushed, ...made])]
    })
  }

  /** `github.base_ref` is a branch, though a tag may have its name. */
  private isBranch(name: string, meaning: Meaning): boolean {
    const isBaseOfPull = name === this.context.project.run.env.GITHUB_BASE_REF && !this.checkout?.isInTrial
    return meaning === 'branch' || isBaseOfPull || name !== withoutRemote(name)
  }

  /** A fork's owner can move its branches and tags, so they are not trusted. */
  private refuseFork(): void {
    if (this.origin.fork) throw new GitCannotTell(this.origin.fork)
  }

  private lastFetch(checkout: Checkout): Promise<Fetched> {
    return (this.fetched ??= readFetched(checkout, this.context.project.run.env))
  }
}

const staleRefError = (name: string): GitCannotTell =>
  new GitCannotTell(
    `the checkout's ${quote(name)} is not from its last fetch, so an earlier job may have left it`,
  )

/** Throws the error for a branch, tag or commit that the checkout does not have. */
async function throwUnknownRef(checkout: Checkout, name: string): Promise<never> {
  const refs = await checkout.refs()
  if (refs.includes(`refs/tags/${name}`))
    throw new GitCannotTell(`the checkout has no branch ${quote(name)} (${tagAdvice(name)})`)
  const similar = nearest(
    name,
    refs.map((ref) => ref.replace(/^refs\/(remotes\/[^/]+|\w+)\//, '')),
  )
  throw new GitCannotTell(
    `the checkout has no ${showCommit(name)}${similar ? ` (did you mean ${similar}?)` : ''}`,
  )
}

export const commitIn = async (checkout: Checkout, name: string): Promise<string> =>
  (await checkout.findCommit(name)) ?? throwUnknownRef(checkout, name)
