// What the stand-in answers, from a plain object that describes one repository.

export class Refusal {
  constructor(status, message, headers = {}) {
    Object.assign(this, { status, message, headers })
  }
}

function found(value, status = 404, message = 'Not Found') {
  if (value === undefined) throw new Refusal(status, message)
  return value
}

/** `repo.origin` is a real repository from git.js, which then answers for refs, tags and history. */
function tryGit({ origin }, ...args) {
  try {
    return origin?.git(...args)
  } catch {
    return undefined
  }
}
const commitOf = (repo, ref) =>
  found(
    /^[0-9a-f]{40}$/.test(ref)
      ? ref
      : (repo.refs?.[ref.replace(/^heads\//, '')] ??
          tryGit(repo, 'rev-parse', '--verify', `${ref}^{commit}`)),
    422,
    `No commit found for SHA: ${ref}`,
  )
const logOf = (repo, range) =>
  found(tryGit(repo, 'log', '-z', '--date-order', '--format=%H%n%P%n%an%n%ae%n%aI%n%B', range, '--'))
    .split('\0')
    .filter(Boolean)
    .map((entry) => {
      const [sha, parents, name, email, date, ...lines] = entry.split('\n')
      return {
        sha,
        parents: (parents.match(/\w+/g) ?? []).map((each) => ({ sha: each })),
        commit: { author: { name, email, date }, message: lines.join('\n').trimEnd() },
      }
    })
function realComparison(repo, base, head) {
  const [ahead, behind] = [logOf(repo, `${base}..${head}`), logOf(repo, `${head}..${base}`)]
  const sha = found(
    tryGit(repo, 'merge-base', base, head),
    404,
    `No common ancestor between ${base} and ${head}.`,
  )
  const status = ahead[0] ? (behind[0] ? 'diverged' : 'ahead') : behind[0] ? 'behind' : 'identical'
  const files = repo.origin.files(base, head).slice(0, 300)
  const counts = { total_commits: ahead.length, ahead_by: ahead.length, behind_by: behind.length }
  return {
    list: ahead.reverse().slice(0, repo.mostComparedCommits),
    around: (commits) => ({ status, ...counts, merge_base_commit: { sha }, commits, files }),
  }
}
const at = (sha, items = []) => items.filter(({ head_sha }) => head_sha === sha)
const pullOf = (repo, number) => found(repo.pulls?.find((each) => each.number === Number(number)))
const pullFields = ({
  number,
  state = 'open',
  title,
  body,
  draft,
  labels,
  head,
  base,
  merge_commit_sha,
}) => ({
  number,
  labels,
  title,
  body,
  draft,
  state,
  head,
  base,
  merge_commit_sha,
})
function runList(runs = [], { head_sha, event, branch, status, created }) {
  const list = runs.filter(
    (run) =>
      [head_sha, event, branch, status].every(
        (wanted, index) =>
          wanted === undefined ||
          wanted === [run.head_sha, run.event, run.head_branch, run.conclusion][index],
      ) && !(created && Date.parse(run.created_at) < Date.parse(created.slice('>='.length))),
  )
  return {
    list: list.slice(0, 1000),
    around: (workflow_runs) => ({ total_count: list.length, workflow_runs }),
  }
}
function diff(files) {
  if (files === 'too large')
    throw new Refusal(422, 'Server Error: Sorry, this diff is taking too long to generate.')
  return files
}
const published = (repo) => (repo.releases ?? []).filter(({ draft }) => !draft)

function combinedState(statuses) {
  if (statuses.some(({ state }) => state === 'failure' || state === 'error')) return 'failure'
  return statuses.length > 0 && statuses.every(({ state }) => state === 'success') ? 'success' : 'pending'
}

function hasMilestone({ milestone }, wanted) {
  if (wanted === undefined) return true
  return wanted === 'none'
    ? !milestone
    : milestone !== undefined && ['*', String(milestone.number)].includes(wanted)
}

/** Path, the permissions of which one is needed, and the answer: `{ body }`, or a `{ list }` to be paged. */
export const ROUTES = [
  [
    '',
    [],
    (repo) => ({
      body: { default_branch: 'main', permissions: { admin: false, push: false, pull: false, ...repo.role } },
    }),
  ],
  [
    '/commits/{ref}/check-runs',
    ['checks'],
    (repo, { ref, filter = 'latest' }) => {
      const all = at(commitOf(repo, ref), repo.checkRuns)
      const isRepeated = (run) =>
        all.some(
          (other) =>
            other.name === run.name && other.check_suite.id === run.check_suite.id && other.id > run.id,
        )
      const list = filter === 'all' ? all : all.filter((run) => !isRepeated(run))
      return {
        list,
        around: (check_runs) => ({ total_count: list.length + (repo.unlistedCheckRuns ?? 0), check_runs }),
      }
    },
  ],
  [
    '/commits/{ref}/status',
    ['statuses'],
    (repo, { ref }) => {
      const list = repo.statuses?.[commitOf(repo, ref)] ?? []
      return {
        list,
        around: (statuses) => ({ state: combinedState(list), total_count: list.length, statuses }),
      }
    },
  ],
  [
    '/commits/{commit_sha}/pulls',
    ['pull-requests'],
    (repo, { commit_sha: sha }) => ({
      list: (repo.pulls ?? [])
        .filter(({ head, merge_commit_sha, isFromFork }) =>
          [!isFromFork && head.sha, merge_commit_sha].includes(sha),
        )
        .map(pullFields),
    }),
  ],
  ['/commits/{ref}', ['contents'], (repo, { ref }) => ({ body: { sha: commitOf(repo, ref) } })],
  ['/commits', ['contents'], (repo, { sha }) => ({ list: logOf(repo, sha) })],
  [
    '/tags',
    ['contents'],
    (repo) => ({ list: (repo.tags ?? tryGit(repo, 'tag')?.match(/.+/g) ?? []).map((name) => ({ name })) }),
  ],
  ['/actions/runs', ['actions'], (repo, filter) => runList(repo.runs, filter)],
  [
    '/actions/workflows',
    ['actions'],
    ({ workflows: list = [] }) => ({
      list,
      around: (workflows) => ({ total_count: list.length, workflows }),
    }),
  ],
  [
    '/check-suites/{check_suite_id}',
    ['checks'],
    (repo, { check_suite_id: id }) => ({ body: found(repo.suites?.[id]) }),
  ],
  [
    '/actions/workflows/{workflow_id}/runs',
    ['actions'],
    (repo, { workflow_id: file, ...filter }) => {
      const runs = (repo.runs ?? []).filter(({ path }) => path === `.github/workflows/${file}`)
      found(runs[0])
      return runList(runs, filter)
    },
  ],
  [
    '/actions/runs/{run_id}/jobs',
    ['actions'],
    (repo, { run_id }) => {
      const list = (repo.jobs ?? []).filter((job) => job.run_id === Number(run_id))
      return { list, around: (jobs) => ({ total_count: list.length, jobs }) }
    },
  ],
  [
    '/deployments',
    ['deployments'],
    (repo, { sha, environment }) => ({
      list: (repo.deployments ?? [])
        .filter(
          (each) => each.sha === (sha ?? each.sha) && each.environment === (environment ?? each.environment),
        )
        .map((each) => ({ ...each, statuses: undefined }))
        .reverse(),
    }),
  ],
  [
    '/deployments/{deployment_id}/statuses',
    ['deployments'],
    (repo, { deployment_id }) => ({
      list: found(repo.deployments?.find(({ id }) => id === Number(deployment_id)))
        .statuses.map((status, index) => ({
          id: index + 1,
          description: '',
          target_url: 'https://ci.test/log',
          ...status,
        }))
        .reverse(),
    }),
  ],
  [
    '/compare/{basehead}',
    ['contents'],
    (repo, { basehead }) => {
      if (repo.origin) return realComparison(repo, ...basehead.split('...'))
      const comparison = found(repo.comparisons?.[basehead])
      if (comparison === 'unrelated')
        throw new Refusal(404, `No common ancestor between ${basehead.replace('...', ' and ')}.`)
      return { body: { behind_by: 0, ...comparison, files: diff(comparison.files ?? []).slice(0, 300) } }
    },
  ],
  [
    '/contents/{path}',
    ['contents'],
    (repo, { path }) => ({
      body: {
        type: 'file',
        encoding: 'base64',
        html_url: 'https://github.test/file',
        content: Buffer.from(found(repo.files?.[path])).toString('base64'),
      },
    }),
  ],
  [
    '/git/ref/{ref}',
    ['contents'],
    (repo, { ref }) => ({
      body: { ref: `refs/tags/${found(repo.tags?.find((tag) => `tags/${tag}` === ref))}` },
    }),
  ],
  [
    '/git/trees/{tree_sha}',
    ['contents'],
    (repo) => ({
      body: {
        truncated: repo.isTreeCut ?? false,
        tree: Object.keys(repo.files).map((path) => ({ path, type: 'blob' })),
      },
    }),
  ],
  [
    '/releases/latest',
    ['contents'],
    (repo) => ({ body: found(published(repo).find(({ prerelease }) => !prerelease)) }),
  ],
  [
    '/releases/tags/{tag}',
    ['contents'],
    (repo, { tag }) => ({ body: found(published(repo).find(({ tag_name }) => tag_name === tag)) }),
  ],
  [
    '/releases',
    ['contents'],
    (repo) => ({ list: repo.hidesDrafts ? published(repo) : (repo.releases ?? []) }),
  ],
  [
    '/pulls/{pull_number}/files',
    ['pull-requests'],
    (repo, { pull_number }) => {
      const { files, head, base } = pullOf(repo, pull_number)
      const withLink = (file) => ({
        blob_url: `https://github.test/octo/app/blob/${(file.status === 'removed' ? base : head).sha}/${encodeURIComponent(file.filename)}`,
        ...file,
      })
      return {
        list: diff(files)
          .slice(0, repo.mostPullFiles ?? 3000)
          .map(withLink),
      }
    },
  ],
  [
    '/pulls/{pull_number}/reviews',
    ['pull-requests'],
    (repo, { pull_number }) => ({ list: pullOf(repo, pull_number).reviews ?? [] }),
  ],
  [
    '/pulls/{pull_number}',
    ['pull-requests', 'contents'],
    (repo, { pull_number }) => {
      const pull = pullOf(repo, pull_number)
      return { body: { ...pullFields(pull), changed_files: pull.files?.length, ...pull.lines } }
    },
  ],
  [
    '/pulls',
    ['pull-requests'],
    (repo, { head }) => ({
      list: (repo.pulls ?? []).filter((pull) => !head || pull.head.label === head).map(pullFields),
    }),
  ],
  [
    '/issues/{issue_number}/labels',
    ['issues', 'pull-requests'],
    (repo, { issue_number }) => ({
      list:
        found(
          [...(repo.pulls ?? []), ...(repo.issues ?? [])].find(
            ({ number }) => number === Number(issue_number),
          ),
        ).labels ?? [],
    }),
  ],
  [
    '/issues',
    ['issues'],
    (repo, { state = 'open', labels, milestone }) => ({
      list: (repo.issues ?? []).filter(
        (issue) =>
          [issue.state, 'all'].includes(state) &&
          hasMilestone(issue, milestone) &&
          (labels?.split(',') ?? []).every((wanted) =>
            issue.labels.some(({ name }) => name.toLowerCase() === wanted.toLowerCase()),
          ),
      ),
    }),
  ],
  [
    '/labels/{name}',
    ['issues', 'pull-requests'],
    (repo, { name }) => ({ body: { name: found(repo.labels?.find((each) => each === name)) } }),
  ],
  [
    '/labels',
    ['issues', 'pull-requests'],
    (repo) => ({ list: (repo.labels ?? []).map((name) => ({ name })) }),
  ],
  [
    '/milestones',
    ['issues', 'pull-requests'],
    (repo, { state = 'open' }) => ({
      list: (repo.milestones ?? []).filter((each) => [each.state, 'all'].includes(state)),
    }),
  ],
]
