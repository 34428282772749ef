import { anyValue, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { nameList, repo } from '../../github/attributes.js'

const jobList: typeof nameList = { ...nameList, names: 'job' }

export const jobs = condition({
  name: 'jobs',
  summary: 'All the jobs that this one `needs` succeeded.',
  example: "jobs(env.NEEDS, allowSkipped='docs')",
  pure: true,
  needs: { failedJobs: true },
  attributes: {
    json: required(anyValue, 'What `toJSON(needs)` gives.'),
    allowSkipped: optional(
      jobList,
      'The jobs that may be skipped, as a list, as JSON or with commas; or `true` for all.',
    ),
    allowFailed: optional(
      jobList,
      'The jobs that may fail, in the same forms. A cancelled job never passes.',
    ),
    repo: { ...repo, summary: 'The repository of the run, for the link to it.' },
  },
  positional: ['json'],
  evaluate: async (input, { project }) =>
    (await import('./ci/evaluate-jobs.js')).evaluateJobs(input, project.run),
})
