import { record } from '../../../engine/model/fields.js'
import type { Value } from '../../../engine/model/value.js'
import type { Context } from '../../../engine/declaring/context.js'
import { type Checkout, isCommitId } from '../../../git/checkout.js'
import { type Commit, commitsBetween, parentsOf } from '../../../git/history.js'
import { type Range, rangeOfEvent, rangeSince, sinceBase } from '../../../github/changes/range.js'
import { fetchCommits } from '../../../github/records/commits.js'
import { commitIn, Sources } from '../../../github/repository/sources.js'
import { GateError } from '../../../support/errors.js'
import { plural } from '../../../support/wording.js'
import { Moment } from '../../system/moment.js'

const LAST_TIME = Date.UTC(9999, 11, 31)

interface Wanted {
  base?: string
  ref?: string
  merges: boolean
}

async function rangeOf({ base, ref }: Wanted, sources: Sources): Promise<Range> {
  const { env } = sources.context.project.run
  if (base === undefined) {
    if (ref !== undefined) throw new GateError('commits needs base= beside ref=')
    if (env.GITHUB_ACTIONS || env.GITHUB_SHA || env.GITHUB_EVENT_PATH)
      return rangeOfEvent(await sources.repository())
    if (!(await sources.checkout?.remoteName()))
      throw new GateError('there is no event and no origin to tell which commits are meant; give base=')
  }
  const [head, repository] = [await sources.subject(ref), await sources.repositoryOfRun()]
  return repository && base ? rangeSince(repository, base, head) : sinceBase(base ?? 'origin/HEAD', head)
}

/**
 * For a pull request, this prefers the first parent of GitHub's test merge commit, because the base in the
 * event may be out of date.
 */
async function startOf(range: Range, { checkout, context }: Sources): Promise<string | undefined> {
  if (range.kind === 'everything') return undefined
  const merge = context.project.run.env.GITHUB_SHA ?? ''
  const [first, second] =
    range.kind === 'pull' && checkout && isCommitId(merge) ? await parentsOf(checkout, merge) : []
  return second === range.head ? first : range.base
}

function recordOf({ sha, author, email, time, message }: Commit): Value {
  // As in git, the subject is the first paragraph, joined into one line.
  const lines = message.split('\n').map((line) => line.trimEnd())
  const [subject = ''] = lines.join('\n').replace(/^\n+/, '').split('\n\n')
  return record({
    sha,
    subject: subject.trimEnd().replaceAll('\n', ' '),
    message: message.trimEnd(),
    author,
    email,
    // An invalid date is shown as 1970, as git does.
    date: new Moment(time <= LAST_TIME ? time : 0, 'UTC'),
  })
}

function listSince(
  start: string | undefined,
  { head, description }: Range,
  sources: Sources,
): Promise<Commit[]> {
  const ofCheckout = async (checkout: Checkout, base?: string): Promise<Commit[]> =>
    commitsBetween(checkout, base && (await commitIn(checkout, base)), await commitIn(checkout, head))
  return sources.ask(
    `the commits ${description}`,
    async (checkout) => ofCheckout(checkout, start && (await sources.findIn(checkout, start, 'base')).id),
    async (repository) => {
      const base = start && (await sources.findOnGitHub(repository, start))
      return sources.byId(
        (checkout) => ofCheckout(checkout, base),
        () => fetchCommits(repository, base, head),
      )
    },
  )
}

export async function listCommits(wanted: Wanted, context: Context): Promise<Value> {
  const sources = await Sources.open(context)
  const range = await rangeOf(wanted, sources)
  let all = await listSince(await startOf(range, sources), range, sources)
  if (all.length === 0 && range.kind === 'branch' && range.earlierBase)
    all = await listSince(range.earlierBase, range, sources)
  const commits = all.filter(({ parents }) => wanted.merges || parents.length < 2)
  const leftOut =
    commits.length < all.length ? `, besides ${plural(all.length - commits.length, 'merge')}` : ''
  context.addNote({ note: `${plural(commits.length, 'commit')} ${range.description}${leftOut}` })
  return commits.map(recordOf)
}
