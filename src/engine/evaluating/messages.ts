import { sourceTextOf } from '../../syntax/tree.js'
import { asTextOrJson } from '../model/json.js'
import type { Node } from '../declaring/node.js'
import type { AttemptRunner } from './attempt.js'
import { evaluateValue } from './evaluate.js'

/** Adds the `else` message to an attempt. A message that cannot be evaluated is shown as it was written. */
export function withMessage(runner: AttemptRunner, node: Node): AttemptRunner {
  const written = node.element.constant?.text ?? sourceTextOf(node.element).replace(/^"([^"]*)"$/, '$1')
  return (project, scope) => {
    const attempt = runner(project, scope)
    const evaluate = async (): Promise<string> =>
      asTextOrJson(await evaluateValue(node, { project, scope, trace: [], following: [] }))
    return {
      done: attempt.done.then(async (found) => ({
        ...found,
        message: found.result === 'true' ? written : await evaluate().catch(() => written),
      })),
      soFar: () => ({ ...attempt.soFar(), message: written }),
    }
  }
}
