import { ANY } from '../../engine/model/types.js'
import type { Value } from '../../engine/model/value.js'
import { type Definition, valueFunction } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { type Element, sourceTextOf } from '../../syntax/tree.js'

/** Declares a GitHub function that only a workflow file can evaluate. A call is rejected before anything runs. */
function workflowOnly(name: string, advice: (call: string) => string): Definition<Value> {
  const refuse = (element: Element): never => {
    throw new GateError(`an action cannot see ${name}(); ${advice(sourceTextOf(element))}`, {
      ...element,
      problem: { code: 'unseen-context' },
    })
  }
  return valueFunction({
    name,
    summary: 'Refused, with the YAML to write instead.',
    gives: ANY,
    hidden: true,
    rewrite: refuse,
    evaluate: (_, { element }) => refuse(element),
  })
}

const status = (name: string): Definition<Value> =>
  workflowOnly(name, (call) => `add if: ${call} to the step`)

export const always = status('always')
export const cancelled = status('cancelled')
export const failure = status('failure')
export const success = status('success')

export const hashFiles = workflowOnly(
  'hashFiles',
  (call) =>
    `to ask for a file, write exists(…); for the hash, add env: { HASH: "\${{ ${call} }}" } to the step, and write env.HASH`,
)
