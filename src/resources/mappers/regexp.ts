import { optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { define } from '../../engine/declaring/definition.js'
import type { JavaRegex } from '../../java/regex/index.js'
import { GateError } from '../../support/errors.js'
import { MAPPER, type Mapper } from '../kinds.js'
import { exampleWith, type MappingRule, MATCHING_OPTIONS, PLAIN_MAPPER } from './common.js'

export async function mapByRegexp(
  { from, to, casesensitive = true, handledirsep }: MappingRule,
  context: Context,
): Promise<Mapper> {
  if (to === undefined) return () => []
  const { regexFor } = await import('../../java/regex/for-element.js')
  let regex: JavaRegex | undefined
  return (name) => {
    if (from === undefined) throw new GateError('regexpmapper needs from')
    regex ??= regexFor(from, context, undefined, { caseInsensitive: !casesensitive })
    const groups = regex.exec(handledirsep ? name.replaceAll('\\', '/') : name)
    if (!groups) return []
    const fill = (_: string, escaped: string): string => {
      if (!/\d/.test(escaped)) return escaped
      if (Number(escaped) >= groups.length)
        throw new GateError(`regexpmapper has \\${escaped} in to, but from has no such group`)
      return groups[Number(escaped)] ?? ''
    }
    return [to.replace(/\\(.)/gs, fill)]
  }
}

export const regexpmapper = define(MAPPER, {
  ...PLAIN_MAPPER,
  name: 'regexpmapper',
  summary: 'Maps the names in which a Java regular expression is found.',
  example: exampleWith("regexpmapper('^(.*)\\.tsx?$', '../dist/\\1.js')"),
  attributes: {
    from: optional(searchTerm(text), 'The regular expression.'),
    to: optional(text, 'The whole new name, in which `\\0` to `\\9` stand for the groups.'),
    ...MATCHING_OPTIONS,
  },
  positional: ['from', 'to'],
  evaluate: mapByRegexp,
})
