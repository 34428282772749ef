import { DATA } from '../../engine/model/types.js'
import { optional } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import type { When } from '../../engine/declaring/needs.js'
import { repo } from '../../github/attributes.js'
import { apiPath } from './requests/api-path.js'

const below = (...startingWith: string[]): When => ({ with: 'path', startingWith })

export const api = valueFunction({
  name: 'api',
  summary:
    "What GitHub's REST API answers to a GET, with all its pages, up to 100. Each path needs the permission that GitHub names for it. A 404 is an error, and a 204 is an empty object.",
  example: "count(api('pulls?base=main&state=open')) < 20",
  gives: DATA,
  // The commonest paths.
  needs: {
    permissions: [
      { permission: 'actions: read', ...below('actions/runs', 'actions/workflows') },
      { permission: 'checks: read', ...below('check-suites') },
      { permission: 'contents: read', ...below('compare', 'contents', 'git/', 'releases') },
      { permission: 'deployments: read', ...below('deployments') },
      { permission: 'issues: read', or: 'pull-requests: read', ...below('issues', 'labels', 'milestones') },
      { permission: 'pull-requests: read', ...below('pulls?') },
      { permission: 'pull-requests: read', or: 'contents: read', ...below('pulls/') },
    ],
  },
  attributes: {
    path: optional(
      apiPath,
      'The path and its query. Without a leading `/` it is below the repository, which is the default. `{owner}` and `{repo}` are filled in. With `page=`, only that page is read.',
    ),
    repo,
  },
  positional: ['path'],
  evaluate: async (input, context) => (await import('./requests/read-api.js')).readApi(input, context),
})
