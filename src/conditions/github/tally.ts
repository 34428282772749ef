import type { Needs } from '../../engine/declaring/needs.js'
import { NUMBER } from '../../engine/model/types.js'
import { optional, required } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import {
  type Attributes,
  condition,
  type Definition,
  type Input,
  valueFunction,
} from '../../engine/declaring/definition.js'
import type { Verdict } from '../../engine/model/explanation.js'
import type { Value } from '../../engine/model/value.js'
import { compares, type Comparison, comparison, describeComparison } from '../../resources/comparison.js'
import { wholeNumber } from '../../github/attributes.js'
import type { Tally } from './records/tallies.js'

interface TallyDeclaration<A extends Attributes> {
  name: string
  /** The text that follows "The number of" in the summary. */
  counts: string
  examples: { value: string; condition: string }
  needs: Needs
  attributes: A
  positional: (keyof A & string)[]
  when: Comparison
  tally: (input: Input<A>, context: Context) => Promise<Tally>
}

/**
 * Declares a number for expressions, and a condition of the same name that compares it, as Ant's `resourcecount`
 * does.
 */
export function declareCount<A extends Attributes>(
  declaration: TallyDeclaration<A>,
): [Definition<Value>, Definition<Verdict>] {
  const { name, counts, examples, needs, attributes, positional, tally } = declaration
  const bound = {
    count: required(wholeNumber, 'The number to compare with.'),
    when: optional(comparison, 'How to compare.', declaration.when),
  }
  return [
    valueFunction({
      name,
      summary: `The number of ${counts}.`,
      example: examples.value,
      gives: NUMBER,
      needs,
      attributes,
      positional,
      async evaluate(input, context) {
        const found = await tally(input, context)
        context.addNote(found)
        return found.count
      },
    }),
    condition<Attributes>({
      name,
      summary: `Compares the number of ${counts}.`,
      example: examples.condition,
      needs,
      attributes: { ...attributes, ...bound },
      positional,
      async evaluate(input, context) {
        const wanted = input as Input<typeof bound>
        const { count, note, links } = await tally(input as Input<A>, context)
        const reason = `found ${note}; wanted ${describeComparison(wanted.when, wanted.count)}`
        return { holds: compares(count, wanted.when, wanted.count), reason, links }
      },
    }),
  ]
}
