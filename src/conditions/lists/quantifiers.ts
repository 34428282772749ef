import type { Verdict, FullVerdict } from '../../engine/model/explanation.js'
import { lookUp } from '../../engine/model/fields.js'
import { describeValue, kindOf, type Value } from '../../engine/model/value.js'
import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { itemList } from '../../engine/declaring/lists.js'
import { lambda } from '../../engine/declaring/slots.js'
import { listSome, plural } from '../../support/wording.js'

const parts = {
  pure: true,
  isFoldable: true,
  attributes: { list: required(itemList, 'The list.') },
  positional: ['list' as const],
  children: { test: lambda(CONDITION, 'The test of an item, as `x => …`.') },
}

const NAMING_FIELDS = ['name', 'subject', 'title', 'path', 'login', 'id', 'rule']

/** Names an item for a message. An object is named by a field such as `name` or `title`, or else by its index. */
export function nameOf(item: Value, index: number): string {
  if (!['record', 'list', 'element', 'output'].includes(kindOf(item))) return describeValue(item)
  const name = NAMING_FIELDS.map((key) => lookUp(item, key)).find((each) => typeof each === 'string')
  return name === undefined ? `[${index}]` : describeValue(name)
}

const describeItem = (item: Value, index: number, { because }: FullVerdict): string =>
  `${nameOf(item, index)} (${because})`

export const all = condition({
  ...parts,
  name: 'all',
  summary: 'Every item of a list passes a test. The reason names the items that fail.',
  example: "all(glob('dist/*.js'), f => size(f) <= '150K')",
  async evaluate({ list: { items }, test }, context): Promise<Verdict> {
    const { doubts } = context.project
    const { mark } = doubts
    const failed: [Value, number, FullVerdict][] = []
    for (const [index, item] of items.entries()) {
      const verdict = await test(item)
      if (!verdict.holds) failed.push([item, index, verdict])
    }
    const [first] = failed
    if (!first) return { holds: true, reason: `holds for ${plural(items.length, 'item')}` }
    const names = failed.map((each, nth) => (nth < 3 ? describeItem(...each) : nameOf(each[0], each[1])))
    const reason = `fails for ${failed.length} of ${plural(items.length, 'item')}: ${listSome(names, 10)}`
    // One failure without a doubt decides the verdict, so doubts about the other items are dropped.
    doubts.takeSince(mark)
    if (failed.every(([, , verdict]) => verdict.doubts.length > 0)) doubts.note(...first[2].doubts)
    return { holds: false, reason }
  },
})

export const any = condition({
  ...parts,
  name: 'any',
  summary:
    'At least one item of a list passes a test. It stops at the first item that passes without a doubt.',
  example: "any(github.event.commits, c => startsWith(c.message, 'release:'))",
  async evaluate({ list: { items }, test }, context): Promise<Verdict> {
    const { doubts } = context.project
    const { mark } = doubts
    let found: [Value, number, FullVerdict] | undefined
    for (const [index, item] of items.entries()) {
      // After a pass with a doubt, later items are tested only to find a pass without one, so their errors are ignored.
      const verdict = await (found ? test(item).catch(() => undefined) : test(item))
      context.signal.throwIfAborted()
      if (!verdict?.holds) continue
      if (!found || verdict.doubts.length === 0) found = [item, index, verdict]
      if (verdict.doubts.length === 0) break
    }
    if (found) {
      doubts.takeSince(mark)
      doubts.note(...found[2].doubts)
      return { holds: true, reason: `holds for ${describeItem(...found)}` }
    }
    const names = items.length > 0 ? `: ${listSome(items.map(nameOf))}` : ''
    return { holds: false, reason: `holds for none of ${plural(items.length, 'item')}${names}` }
  },
})
