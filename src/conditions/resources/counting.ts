import { integer, optional, propertyName, required, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition, type Input, task } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { maybe } from '../../engine/declaring/slots.js'
import { compares, comparison, describeComparison } from '../../resources/comparison.js'
import { COLLECTION } from '../../resources/kinds.js'
import type { Tally } from '../../resources/resource.js'
import { GateError } from '../../support/errors.js'
import { rawAttribute } from '../../syntax/tree.js'
import { decide } from '../../engine/declaring/decide.js'
import { tallyOf, describeTally } from '../../resources/tally.js'

const attributes = {
  count: required(integer, 'The number to compare with.'),
  when: optional(comparison, 'How the number of resources must compare with it.', 'equal'),
  refid: optional(text, 'The id of the collection, in place of a nested one.'),
  property: optional(propertyName, 'Has no effect in a condition.'),
}

const children = { collection: maybe(COLLECTION, 'What to count.') }

async function countIn(
  { refid, collection }: Input<Pick<typeof attributes, 'refid'>, typeof children>,
  context: Context,
): Promise<Tally> {
  if (refid === undefined && collection) return tallyOf(collection)
  if (refid !== undefined && !collection) return tallyOf(await context.dereference(refid, COLLECTION))
  throw new GateError('resourcecount needs exactly one collection: a nested one or refid')
}

export const resourcecount = condition({
  name: 'resourcecount',
  summary: 'Whether a collection has a certain number of resources.',
  example: "resourcecount(fileset('dist', includes='*.tgz'), when='greater', count=0)",
  pure: true,
  exactCase: true,
  attributes,
  positional: ['count', 'when'],
  children,
  async evaluate(input, context) {
    const { count, when } = input
    const tally = await countIn(input, context)
    const reason = `found ${describeTally(tally)}; wanted ${describeComparison(when, count)}`
    return verdict(compares(tally.count, when, count), reason)
  },
})

export const resourcecountTask = task({
  name: 'resourcecount',
  summary: 'Sets a property to the number of resources in a collection.',
  example: '<resourcecount property="reports"><fileset dir="reports"/></resourcecount>',
  pure: true,
  // As the last element of a snippet and with `count`, the element is the condition and not this statement.
  isStatementHere(element, { inProject, isLast }) {
    const has = (name: string): boolean => rawAttribute(element, name) !== undefined
    const mayAsk = isLast && !inProject
    return has('property') ? !(has('count') && mayAsk) : !has('count') && !mayAsk
  },
  attributes: {
    property: optional(propertyName, 'The property to set. Without one, the number is logged.'),
    refid: attributes.refid,
    count: optional(integer, 'Has no effect in a statement.'),
    when: optional(comparison, 'Has no effect in a statement.'),
  },
  children,
  async evaluate(input, context) {
    const tally = await countIn(input, context)
    if (input.property === undefined) return context.project.echo(`resource count = ${tally.count}`)
    return decide(
      context,
      verdict(true, `found ${describeTally(tally)}`),
      input.property,
      String(tally.count),
    )
  },
})
