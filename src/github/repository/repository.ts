import type { Context } from '../../engine/declaring/context.js'
import type { Link } from '../../engine/answers/explanation.js'
import { GateError, NotYet } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { clientOf } from '../api/client.js'
import { messageIn, nextPage, PAGE_SIZE, type Parameters, type Reply } from '../api/request.js'
import { type ListRoute, type RepositoryData, type Route, ROUTES } from '../api/routes.js'
import { webAddress } from './addresses.js'
import { currentRepository } from './current.js'

const MOST_PAGES = 300

/** What was asked for is not in the repository, though the repository can be seen. */
export class Missing extends NotYet {
  constructor(
    message: string,
    /** GitHub's own words. */
    readonly said: string,
  ) {
    super(message)
  }
}

/** For `.catch`: gives undefined for what is missing, and leaves every failure to look an error. */
export function unlessMissing(error: unknown): undefined {
  if (error instanceof Missing) return undefined
  throw error
}

const seenRepositories = (): Map<string, RepositoryData> => new Map()

/** One repository, as one condition sees it. */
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

  /** Throws `Missing` for a 404. `subject` names what is asked for: `commit 1a2b3c4`. */
  async get<Data>(route: Route<Data>, parameters: Parameters, subject: string): Promise<Data> {
    return (await this.ask(route, parameters, subject)).data as Data
  }

  /** Every page of a list, or an error. */
  async list<Item>(route: ListRoute<Item>, parameters: Parameters, subject: string): Promise<Item[]> {
    const items: Item[] = []
    let page: Parameters = {}
    for (let pages = 0; pages < MOST_PAGES; pages++) {
      const reply = await this.ask(route, { ...parameters, per_page: PAGE_SIZE, ...page }, subject)
      const body = reply.data as Record<string, unknown>
      const found = route.field ? body[route.field] : body
      if (!Array.isArray(found)) throw new NotYet(`GitHub's answer about ${subject} holds no list`)
      items.push(...(found as Item[]))
      const next = nextPage(reply)
      if (!next && items.length < Number(body.total_count))
        throw new NotYet(
          `GitHub listed only ${items.length} of ${Number(body.total_count)} entries for ${subject}`,
        )
      if (!next) return items
      if (JSON.stringify(next) === JSON.stringify(page))
        throw new NotYet(`GitHub's pages about ${subject} lead in a circle`)
      page = next
    }
    throw new GateError(`GitHub's list about ${subject} is longer than the limit of ${MOST_PAGES} pages`)
  }

  /** Throws where the repository cannot be seen. `permission` is what the caller went without, in that case. */
  async details(permission = ROUTES.repository.permission): Promise<RepositoryData> {
    const seen = this.context.project.run.store.get(seenRepositories)
    const data = seen.get(this.name) ?? (await this.get({ ...ROUTES.repository, permission }, {}, 'itself'))
    seen.set(this.name, data)
    return data
  }

  link(title: string, ...path: (string | number)[]): Link {
    return { title, url: webAddress(this.context.project.run.env, this.name, ...path) }
  }

  private async ask(route: Route<unknown>, parameters: Parameters, subject: string): Promise<Reply> {
    const [owner, repo] = this.name.split('/')
    const request = {
      route: `/repos/{owner}/{repo}${route.path}`,
      parameters: { ...parameters, owner, repo },
    }
    const reply = await this.context.project.run.store.get(clientOf).get(request, this.context)
    if (reply.status === 200) return reply
    // GitHub also answers 404 for all that is in a repository which it hides.
    if (route.path === '' || !meansAbsent(reply)) throw new GateError(this.refusal(reply, route))
    await this.details(route.permission)
    throw new Missing(`${this.name} has no ${subject}`, messageIn(reply))
  }

  private refusal(reply: Reply, { permission }: Route<unknown>): string {
    const { github, env } = this.context.project.run
    const message = messageIn(reply)
    const answer = message ? `${reply.status}, ${quote(message)}` : reply.status
    const needed = `'${permission}'`
    let advice = `give it the permission ${needed}`
    if (!github.token) advice = `there is no token, so set GITHUB_TOKEN to one with the permission ${needed}`
    else if (reply.status === 401) advice = `use a valid one with the permission ${needed}`
    else if (!this.isCurrent && env.GITHUB_ACTIONS)
      advice = `a workflow's own token reads no other private repository, so pass a token with ${needed} there`
    if (reply.status === 401) return `GitHub does not accept the token (${answer}); ${advice}`
    if (reply.status === 403) return `GitHub refuses the token access to ${this.name} (${answer}); ${advice}`
    if (reply.status === 404)
      return `the repository ${this.name} does not exist, or the token cannot see it; ${advice}`
    return `GitHub refuses a request about ${this.name} (${answer})`
  }
}

/** An unknown commit is a 422, and anything in a repository without commits a 409. */
const meansAbsent = (reply: Reply): boolean =>
  reply.status === 404 ||
  (reply.status === 422 && /no commit found/i.test(messageIn(reply))) ||
  (reply.status === 409 && /is empty/i.test(messageIn(reply)))
