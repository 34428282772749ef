import { optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { MAPPER, type Mapper } from '../kinds.js'
import { exampleWith, type MappingRule, MATCHING_OPTIONS, PLAIN_MAPPER } from './common.js'

export async function mapByRegexp({
  from,
  to,
  casesensitive = true,
  handledirsep,
}: MappingRule): Promise<Mapper> {
  if (to === undefined) return () => []
  const { compileJavaRegex } = await import('../../java/regex/index.js')
  return (name) => {
    if (from === undefined) throw new GateError('regexpmapper needs from')
    const regex = compileJavaRegex(from, { caseInsensitive: !casesensitive })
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
    from: optional(text, 'The regular expression.'),
    to: optional(text, 'The whole new name, in which `\\0` to `\\9` stand for the groups.'),
    ...MATCHING_OPTIONS,
  },
  positional: ['from', 'to'],
  evaluate: mapByRegexp,
})
