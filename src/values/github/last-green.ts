import { orAbsent, TEXT } from '../../engine/model/types.js'
import { optional } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { refName, repo } from '../../github/attributes.js'
import { event, PULL_OF_COMMENT, workflowFile } from '../../github/ci/attributes.js'
import { withNote } from './found.js'

export const lastGreen = valueFunction({
  name: 'lastGreen',
  summary: "The commit of a workflow's newest successful run on this branch; absent where there is none.",
  example: "changed('src/**', base=lastGreen('deploy.yml'))",
  gives: orAbsent(TEXT),
  needs: { permissions: [{ permission: 'actions: read' }, { ...PULL_OF_COMMENT, without: ['branch'] }] },
  attributes: {
    workflow: workflowFile,
    branch: optional(
      refName,
      "The default is the event's branch, or a pull request's base; and where that has no such run, the default branch.",
    ),
    event: {
      ...event,
      summary: "Only the runs that these events started. The default is all but a pull request's.",
    },
    repo,
  },
  positional: ['workflow'],
  async evaluate(input, context) {
    const last = await (await import('./runs/find-last-green.js')).findLastGreen(input, context)
    return withNote(last.sha, last, context)
  },
})
