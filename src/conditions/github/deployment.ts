import { flag, optional, required } from '../../engine/declaring/attributes.js'
import { condition, valueFunction } from '../../engine/declaring/definition.js'
import { nonEmptyText, ref, repo } from '../../github/attributes.js'
import { commitNeeds } from '../../github/ci/attributes.js'
import { Deployed, DEPLOYED } from './deployments/deployed.js'

const signature = {
  name: 'deployment',
  gives: DEPLOYED,
  needs: commitNeeds('deployments: read'),
  attributes: {
    environment: required(nonEmptyText, 'Its environment, in any letter case.'),
    allowInactive: optional(
      flag,
      'Whether one that succeeded, and has since been replaced or removed, counts.',
      false,
    ),
    failFast: optional(flag, 'Whether a failure ends a wait at once.', true),
    ref,
    repo,
  },
  positional: ['environment' as const],
}

export const deployment = condition({
  ...signature,
  summary:
    "The commit's newest deployment to an environment has succeeded; where it has several tasks, that of each. The deployment of the job that asks is left out.",
  example: "deployment('production')",
  evaluate: async (input, context) =>
    (await import('./deployments/evaluate-deployment.js')).evaluateDeployment(input, context),
})

export const deploymentValue = valueFunction({
  ...signature,
  summary:
    "Whether the commit's deployment has succeeded, with its address as `url`. Until it has, `url` is an error, which a wait retries.",
  example: "http(deployment('preview').url)",
  // The value is declared pure so that a failed deployment ends a wait, as it does for the condition.
  pure: true,
  async evaluate(input, context) {
    const found = await (
      await import('./deployments/evaluate-deployment.js')
    ).evaluateDeployment(input, context)
    if (!found.final) context.mayChange()
    context.addNote({ note: `the deployment ${found.reason}`, links: found.links })
    return new Deployed(found)
  },
})
