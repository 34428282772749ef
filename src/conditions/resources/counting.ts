import { anyValue, integer, optional, propertyName, required, text } from '../../engine/attributes.js'
import type { Context } from '../../engine/context.js'
import { condition, type Input, task, valueFunction } from '../../engine/definition.js'
import { finding } from '../../engine/explanation.js'
import { maybe } from '../../engine/slots.js'
import { describeValue, isList, RichValue, type Value } from '../../engine/value.js'
import { compares, comparison, describeComparison } from '../../resources/comparison.js'
import { COLLECTION } from '../../resources/kinds.js'
import type { Collection, Tally } from '../../resources/resource.js'
import { GateError } from '../../support/errors.js'
import { plural } from '../../support/wording.js'
import { rawAttribute } from '../../syntax/tree.js'
import { decide } from '../../tasks/decide.js'

const MOST_SHOWN = 5

async function tallyOf(collection: Collection): Promise<Tally> {
  if (collection.tally) return collection.tally(MOST_SHOWN)
  const resources = await collection.resources()
  return { count: resources.length, first: resources.slice(0, MOST_SHOWN) }
}

/** `7 resources: a, b, c, d, e and 2 more` */
function describe({ count, first }: Tally): string {
  const labels = count > 0 ? `: ${first.map(({ label }) => label).join(', ')}` : ''
  return (
    plural(count, 'resource') + labels + (count > first.length ? ` and ${count - first.length} more` : '')
  )
}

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
    const reason = `found ${describe(tally)}; wanted ${describeComparison(when, count)}`
    return finding(compares(tally.count, when, count), reason)
  },
})

export const resourcecountTask = task({
  name: 'resourcecount',
  summary: 'Sets a property to the number of resources in a collection.',
  example: '<resourcecount property="reports"><fileset dir="reports"/></resourcecount>',
  pure: true,
  // With a count and at the end of a snippet, it is the condition that the snippet asks.
  claims(element, { inProject, isLast }) {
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
    return decide(context, finding(true, `found ${describe(tally)}`), input.property, String(tally.count))
  },
})

function sizeOf(value: Value): number {
  if (value === '') return 0
  if (isList(value)) return value.length
  if (value instanceof RichValue && value.size) return value.size()
  const advice = typeof value === 'string' ? "; for files, write count(fileset('folder', 'pattern'))" : ''
  throw new GateError(`count() needs a collection or a list, but got ${describeValue(value)}${advice}`, {
    attribute: 'list',
  })
}

export const count = valueFunction({
  name: 'count',
  summary: 'The number of resources in a collection, of items in a list, or of selected XML elements.',
  example: "count(fileset('dist', includes='*.tgz')) == 1",
  pure: true,
  attributes: { list: optional(anyValue, 'A list or an XML selection. An absent field counts 0.') },
  positional: ['list'],
  children,
  async evaluate({ list, collection }, context) {
    if (list !== undefined && !collection) return sizeOf(list)
    if (list !== undefined || !collection) throw new GateError('count() needs one collection or one list')
    const tally = await tallyOf(collection)
    if (tally.count > 0) context.cite({ note: describe(tally) })
    return tally.count
  },
})
