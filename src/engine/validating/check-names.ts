import { GateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import { isPrintable } from '../../support/unprintable.js'

export const FIXED_OUTPUTS = [
  'result',
  'reason',
  'timed-out',
  'attempts',
  'elapsed-ms',
  'failed',
  'report',
  'properties',
]

/** The runner ignores letter case in the names of outputs. */
export const isFixedOutput = (name: string): boolean => FIXED_OUTPUTS.includes(name.toLowerCase())

/** Any other name could break out of its line in the runner's output file. */
export const isOutputName = (name: string): boolean =>
  /^[^=<]+$/.test(name) && isPrintable(name) && name === name.trim()

/** The names of the checks and value entries so far. Each becomes an output, so each must be unique. */
export class CheckNames {
  private readonly taken = new Map<string, Position>()

  claim(name: string, at: Position): void {
    const fail = (problem: string): never => {
      throw new GateError(`a check or value cannot be named ${name}: ${problem}`, {
        at,
        problem: { code: 'bad-name' },
      })
    }
    if (isFixedOutput(name)) fail('that is the name of a fixed output')
    if (!isOutputName(name)) fail('the name of an output cannot be empty, or hold =, < or a line end')
    const earlier = this.taken.get(name.toLowerCase())
    // The same element may run twice, for example in a macro.
    if (earlier && earlier !== at) fail('another check has that name')
    this.taken.set(name.toLowerCase(), at)
  }
}
