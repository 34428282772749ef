import { type Definition, task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'

/** Declares a statement that can be defined, but throws an error when it is run. */
export const refusedTask = (name: string, why: string): Definition =>
  task({
    name,
    summary: 'Refused.',
    unchecked: 'everything',
    evaluate() {
      throw new GateError(`<${name}> ${why}`)
    },
  })
