import { type Definition, task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'

/** A statement that may be defined, and is an error only where it would run. */
export const refusal = (name: string, why: string): Definition =>
  task({
    name,
    summary: 'Refused.',
    unchecked: 'everything',
    evaluate() {
      throw new GateError(`<${name}> ${why}`)
    },
  })
