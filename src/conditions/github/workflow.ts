import { condition } from '../../engine/declaring/definition.js'
import { ref, repo } from '../../github/attributes.js'
import { commitNeeds, event, since, workflowFile } from '../../github/ci/attributes.js'

export const workflow = condition({
  name: 'workflow',
  summary: 'A workflow succeeded for the commit, and no failure of it still stands.',
  example: "workflow('ci.yml')",
  needs: commitNeeds('actions: read'),
  attributes: { file: workflowFile, event, since, ref, repo },
  positional: ['file'],
  evaluate: async (input, context) =>
    (await import('./ci/evaluate-workflow.js')).evaluateWorkflow(input, context),
})
