import type { Context } from '../../../engine/declaring/context.js'
import { Checkout, GitCannotTell, isCommitId, isFromHead } from '../../../git/checkout.js'
import { whyNot } from '../../../git/run.js'
import { isRefName } from '../../../github/attributes.js'
import { isServedHost, parseRemote } from '../../../github/repository/addresses.js'
import { commitOf, defaultBranch, eventOf, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { GateError, NotYet } from '../../../support/errors.js'
import { nearest } from '../../../support/nearest.js'

interface Fork {
  full_name?: string
}

function forkOfEvent({ project }: Context): string | undefined {
  const event = project.properties.lookUp('github.event') as
    { pull_request?: { head?: { repo?: Fork } }; workflow_run?: { head_repository?: Fork } } | undefined
  return (event?.pull_request?.head?.repo ?? event?.workflow_run?.head_repository)?.full_name
}

const isSameName = (a: string, b: string | undefined): boolean => a.toLowerCase() === b?.toLowerCase()

async function otherRepository(checkout: Checkout, { project }: Context): Promise<string | undefined> {
  const { env } = project.run
  const origin = env.GITHUB_REPOSITORY ? parseRemote((await checkout.remote()) ?? '') : undefined
  const isOther =
    origin && isServedHost(origin.host, env) && !isSameName(origin.repository, env.GITHUB_REPOSITORY)
  return isOther ? origin.repository : undefined
}

/** The checkout, and GitHub for what that cannot tell. */
export class Sources {
  private constructor(
    readonly context: Context,
    readonly checkout: Checkout | undefined,
    /** The checkout, or why it is not asked. */
    private readonly first: Checkout | GitCannotTell,
    /** The checkout's repository, where that is not the workflow's. */
    private readonly other?: string,
  ) {}

  static async open(context: Context): Promise<Sources> {
    const checkout = await Checkout.open(context).catch(whyNot)
    if (checkout instanceof GitCannotTell) return new Sources(context, undefined, checkout)
    const other = await otherRepository(checkout, context)
    // A fork's branches and tags are its owner's to move.
    return other && isSameName(other, forkOfEvent(context))
      ? new Sources(context, checkout, new GitCannotTell(`the checkout is of the fork ${other}`))
      : new Sources(context, checkout, checkout, other)
  }

  repository(): Promise<Repository> {
    return Repository.open(this.other, this.context)
  }

  /** The repository, where there is a workflow run and it is about this one. */
  async repositoryOfRun(): Promise<Repository | undefined> {
    return this.context.project.run.env.GITHUB_REPOSITORY && !this.other ? this.repository() : undefined
  }

  /** `what` ends the sentence "cannot tell …". */
  async ask<T>(
    what: string,
    ofCheckout: (checkout: Checkout) => Promise<T>,
    ofGitHub: (repository: Repository) => Promise<T>,
  ): Promise<T> {
    const local = this.first instanceof Checkout ? await ofCheckout(this.first).catch(whyNot) : this.first
    if (!(local instanceof GitCannotTell)) return local
    const failure = ({ message, retry }: GateError): GateError =>
      new (retry ? NotYet : GateError)(
        `cannot tell ${what}: ${local.message}, and ${message}. For all branches, tags and commits, give actions/checkout fetch-depth: 0`,
      )
    const repository = await this.repository().catch(() => {
      throw failure(new GateError('there is no repository on GitHub to ask'))
    })
    return ofGitHub(repository).catch((error: unknown) => {
      throw error instanceof GateError ? failure(error) : error
    })
  }

  /** The id of `ref`, or of the commit that the run is about, and never of a pull request's trial merge. */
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
    const name = ref ?? 'HEAD'
    const id = isCommitId(name)
      ? name
      : await this.ask(
          `which commit ${showCommit(name)} is`,
          (local) => commitIn(local, name),
          (remote) => this.findOnGitHub(remote, name),
        )
    const pull = repository && eventOf(repository).pull_request
    const isTrialMerge = id === GITHUB_SHA && !pull?.merged && GITHUB_EVENT_NAME !== 'pull_request_target'
    return (isTrialMerge && pull?.head?.sha) || id
  }

  /** GitHub has no `origin/`, takes no steps to ancestors, and its HEAD is the default branch. */
  async findOnGitHub(repository: Repository, name: string): Promise<string> {
    const plain = name.replace(/^(refs\/remotes\/)?origin\//, '')
    if (isRefName(plain) && !isFromHead(plain)) return commitOf(repository, plain)
    const id = await this.checkout?.findCommit(name)
    if (id) return id
    if (name === 'origin/HEAD') return commitOf(repository, await defaultBranch(repository))
    throw new GateError(`GitHub cannot read ${showCommit(name)}`)
  }
}

/** Says that the checkout has no such branch, tag or commit. */
export async function lacks(checkout: Checkout, name: string): Promise<never> {
  const names = (await checkout.refs()).map((ref) => ref.replace(/^refs\/(remotes\/[^/]+|\w+)\//, ''))
  const similar = nearest(name, names)
  throw new GitCannotTell(
    `the checkout has no ${showCommit(name)}${similar ? ` (did you mean ${similar}?)` : ''}`,
  )
}

export const commitIn = async (checkout: Checkout, name: string): Promise<string> =>
  (await checkout.findCommit(name)) ?? lacks(checkout, name)
