import { flag, optional } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { many } from '../../engine/declaring/slots.js'
import { unite } from '../../resources/collections/sets.js'
import { COLLECTION } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { StringResource } from '../../resources/single/string.js'
import { pauseIfBusy } from '../../support/timers.js'
import { listSome } from '../../support/wording.js'

const hasWideCharacters = async (resource: Resource): Promise<boolean> =>
  resource instanceof StringResource && /[^\0-\x7f]/.test(await resource.toText())

/** Why two resources do not match, if they do not. */
async function mismatch(
  a: Resource,
  b: Resource,
  asText: boolean,
  signal: AbortSignal,
): Promise<string | undefined> {
  const [first, second] = [await a.peek(), await b.peek()]
  if (first.exists !== second.exists) return `${(first.exists ? b : a).label} does not exist`
  if (!first.exists) return undefined
  if (first.directory || second.directory) return `${(first.directory ? a : b).label} is a folder`
  if (!asText) {
    const isCounted = (await hasWideCharacters(a)) || (await hasWideCharacters(b))
    // Only against a string's count of characters is the size worth a pass over compressed content.
    const sizes = isCounted ? [(await a.stat()).size, (await b.stat()).size] : [first.size, second.size]
    const advice = isCounted ? "; as in Ant, a string's size counts characters, so set astext" : ''
    if (!sizes.includes(-1) && sizes[0] !== sizes[1])
      return `${a.label} and ${b.label} differ in size: ${sizes.join(' and ')}${advice}`
  }
  const { compareContent } = await import('../../resources/compare-content.js')
  return (await compareContent(a, b, asText, signal)) === 0 ? undefined : `${a.label} and ${b.label} differ`
}

export const resourcesmatch = condition({
  name: 'resourcesmatch',
  summary:
    'Whether resources all have the same content. As in Ant, fewer than two match, and so do missing ones.',
  example: "resourcesmatch(file('LICENSE'), zipentry('app.jar', 'META-INF/LICENSE'))",
  pure: true,
  exactCase: true,
  noDescription: true,
  attributes: { astext: optional(flag, 'Whether line ends are ignored.', false) },
  children: { resources: many(COLLECTION, 'What to compare.', 1) },
  async evaluate({ astext, resources }, { signal }) {
    const all = await unite(resources, signal)
    const [first, ...others] = all
    if (!first) return finding(true, 'found no resources, so nothing differs')
    if (others.length === 0) return finding(true, `found only ${first.label}, so nothing differs`)
    for (const other of others) {
      await pauseIfBusy(signal)
      const reason = await mismatch(first, other, astext, signal)
      if (reason) return finding(false, reason)
    }
    const state = (await first.peek()).exists
      ? `have the same ${astext ? 'lines' : 'content'}`
      : 'are all missing'
    return finding(true, `${listSome(all.map(({ label }) => label))} ${state}`)
  },
})
