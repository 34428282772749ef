import type { Context } from '../../engine/declaring/context.js'
import type { Link } from '../../engine/model/explanation.js'
import { GateError, NotYet } from '../../support/errors.js'
import { clientOf } from '../api/client.js'
import {
  describeStatus,
  header,
  messageIn,
  nextPage,
  PAGE_SIZE,
  type Parameters,
  type Reply,
} from '../api/request.js'
import { type RepositoryData, type Route, ROUTES } from '../api/routes.js'
import { webAddress } from './addresses.js'
import { currentRepository } from './current.js'
import { refuseInTrial } from './trial.js'

const MAX_PAGES = 300

/** The repository is visible, but does not have the requested item. */
export class Missing extends NotYet {
  constructor(
    message: string,
    /** The `message` field of GitHub's reply. */
    readonly apiMessage: string,
  ) {
    super(message)
  }
}

/** The server will never serve this request, though the caller may have another way to get the data. */
export class Unsupported extends GateError {}

export class TooMany extends Unsupported {}

/** A `.catch` handler that turns `Missing` into undefined, and rethrows every other error. */
export function unlessMissing(error: unknown): undefined {
  if (error instanceof Missing) return undefined
  throw error
}

export interface Page<Item> {
  items: Item[]
  /** The server's count of entries on all pages, or NaN if the server gives none. */
  total: number
}

function validateShape<Data>({ shape, field = '' }: Route<Data>, data: unknown, subject: string): Data {
  const badField = shape(data, field)
  if (badField === undefined) return data as Data
  const what =
    badField === field ? 'is not of the expected form' : `lacks the field ${badField.replace(/^\./, '')}`
  throw new Unsupported(`GitHub's answer about ${subject} ${what}; is GITHUB_API_URL a GitHub API?`)
}

const seenRepositories = (): Map<string, RepositoryData> => new Map()

/** A repository on GitHub, bound to the context of one element. */
export class Repository {
  private constructor(
    readonly name: string,
    /** Whether the event and the checkout are about this repository. */
    readonly isCurrent: boolean,
    readonly context: Context,
  ) {}

  static async open(named: string | undefined, context: Context): Promise<Repository> {
    if (named === undefined) return new Repository(await currentRepository(context), true, context)
    const current = await currentRepository(context).catch(() => undefined)
    return new Repository(named, named.toLowerCase() === current?.toLowerCase(), context)
  }

  /** Whether the server is Gitea or Forgejo. Only they serve under /api/v1, and omit a repository's `node_id`. */
  get isGitea(): boolean {
    const { env, store } = this.context.project.run
    const details = store.get(seenRepositories).get(this.name)
    return /\/api\/v1\/*$/.test(env.GITHUB_API_URL ?? '') || (details !== undefined && !details.node_id)
  }

  /** Throws `Missing` for a 404. `subject` names what is asked for: `commit 1a2b3c4`. */
  async get<Data>(route: Route<Data>, parameters: Parameters, subject: string): Promise<Data> {
    return validateShape(route, (await this.ask(route, parameters, subject)).data, subject)
  }

  /**
   * Yields the pages of a list, for a caller that may stop early. It ends without an error at GitHub's limit for the
   * route.
   */
  async *pages<Item>(
    route: Route<Item[]>,
    parameters: Parameters,
    subject: string,
  ): AsyncGenerator<Page<Item>> {
    let page: Parameters = {}
    for (let pages = 1, count = 0; pages <= MAX_PAGES; pages++) {
      const reply = await this.ask(route, { ...parameters, per_page: PAGE_SIZE, ...page }, subject)
      const body = reply.data as Record<string, unknown>
      const items = validateShape(route, route.field ? body[route.field] : body, subject)
      const total = Number(body.total_count ?? header(reply, 'x-total-count'))
      yield { items, total }
      count += items.length
      if (count >= (route.most ?? Infinity)) return
      // Some of Gitea's lists have no links to their next pages.
      const isUnlinked = body.total_count === undefined && count < total && items.length > 0
      const next = nextPage(reply) ?? (isUnlinked ? { page: pages + 1 } : undefined)
      if (!next && count < Number(body.total_count))
        throw new NotYet(`GitHub listed only ${count} of ${total} entries for ${subject}`)
      if (!next) return
      if (JSON.stringify(next) === JSON.stringify(page))
        throw new NotYet(`GitHub's pages about ${subject} lead in a circle`)
      page = next
    }
    throw new GateError(`GitHub's list about ${subject} is longer than the limit of ${MAX_PAGES} pages`)
  }

  /** Reads every page of a list, and throws if the list is incomplete. */
  async list<Item>(route: Route<Item[]>, parameters: Parameters, subject: string): Promise<Item[]> {
    const all: Item[] = []
    for await (const { items, total } of this.pages(route, parameters, subject)) {
      if (total > (route.most ?? Infinity))
        throw new TooMany(`GitHub lists only ${route.most} of the ${total} ${subject}`)
      all.push(...items)
    }
    return all
  }

  /** Throws if the repository is not visible. The error then advises granting `permission`. */
  async details(permission = ROUTES.repository.permission): Promise<RepositoryData> {
    const seen = this.context.project.run.store.get(seenRepositories)
    const data = seen.get(this.name) ?? (await this.get({ ...ROUTES.repository, permission }, {}, this.name))
    seen.set(this.name, data)
    return data
  }

  link(title: string, ...path: (string | number)[]): Link {
    return { title, url: webAddress(this.context.project.run.env, this.name, ...path) }
  }

  private async ask(route: Route<unknown>, parameters: Parameters, subject: string): Promise<Reply> {
    const { isGitea, context } = this
    refuseInTrial(parameters, context)
    const path = (isGitea ? route.gitea : undefined) ?? route.path
    if (path === false)
      throw new Unsupported(`Gitea and Forgejo do not serve GitHub's ${route.path}, which this needs`)
    const [owner, repo] = this.name.split('/')
    const request = { route: `/repos/{owner}/{repo}${path}`, parameters: { ...parameters, owner, repo } }
    const reply = await context.project.run.store.get(clientOf).get(request, context)
    if (reply.status === 200) return reply
    // GitHub also returns 404 for everything in a repository that the token cannot see.
    if (path === '' || !meansAbsent(reply))
      throw new (reply.status === 422 ? Unsupported : GateError)(this.refusal(reply, route))
    await this.details(route.permission)
    if (this.isGitea !== isGitea) return this.ask(route, parameters, subject)
    throw new Missing(`${this.name} has no ${subject}`, messageIn(reply))
  }

  private refusal(reply: Reply, { permission }: Route<unknown>): string {
    const { github, env } = this.context.project.run
    const status = describeStatus(reply)
    const needed = `'${permission}'`
    let advice = `give it the permission ${needed}`
    if (!github.token) advice = `there is no token, so set GITHUB_TOKEN to one with the permission ${needed}`
    else if (reply.status === 401) advice = `use a valid one with the permission ${needed}`
    else if (!this.isCurrent && env.GITHUB_ACTIONS)
      advice = `a workflow's own token reads no other private repository, so pass a token with ${needed} there`
    // All the element's permissions are named at once, or the user would learn of only one per push.
    const others = new Set(
      this.context.needs?.permissions?.flatMap((need) =>
        need.on || need.with || need.without ? [] : need.permission,
      ),
    )
    if (others.delete(permission) && others.size > 0)
      advice += `; ${this.context.element.name} also needs '${[...others].join("' and '")}'`
    if (reply.status === 401) return `GitHub does not accept the token (${status}); ${advice}`
    if (reply.status === 403) return `GitHub refuses the token access to ${this.name} (${status}); ${advice}`
    if (reply.status === 404)
      return `the repository ${this.name} does not exist, or the token cannot see it; ${advice}`
    return `GitHub refuses a request about ${this.name} (${status})`
  }
}

/** An unknown commit is a 422, and anything in a repository without commits a 409. */
const meansAbsent = (reply: Reply): boolean =>
  reply.status === 404 ||
  (reply.status === 422 && /no commit found/i.test(messageIn(reply))) ||
  (reply.status === 409 && /is empty/i.test(messageIn(reply)))
