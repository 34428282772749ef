import { optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define, type Definition } from '../../engine/declaring/definition.js'
import { pathRules } from '../../support/paths.js'
import { MAPPER, type Mapper } from '../kinds.js'
import { exampleWith, type MappingRule, MATCHING_OPTIONS, PLAIN_MAPPER } from './common.js'

/** How each type of mapper rewrites the part of a name that `*` matched. */
const REWRITES = {
  glob: (part: string) => part,
  package: (part: string, separator: string, eitherSlash: boolean) =>
    part.replaceAll(eitherSlash ? /[\\/]/g : separator, '.'),
  unpackage: (part: string, separator: string) => part.replaceAll('.', separator),
}

export type GlobType = keyof typeof REWRITES

/** Only the last `*` is a wildcard. Without one there is no `after`. */
function splitAtStar(pattern: string): [before: string, after?: string] {
  const star = pattern.lastIndexOf('*')
  return star < 0 ? [pattern] : [pattern.slice(0, star), pattern.slice(star + 1)]
}

export function mapByGlob(type: GlobType, rule: MappingRule, platform: NodeJS.Platform): Mapper {
  // Ant turns a missing `to` into the string "null".
  const { from, to = 'null', casesensitive = true, handledirsep = false } = rule
  if (from === undefined) return () => []
  const comparable = (name: string): string => {
    const cased = casesensitive ? name : name.toLowerCase()
    return handledirsep ? cased.replaceAll('\\', '/') : cased
  }
  const [prefix, suffix] = splitAtStar(from)
  const [before, after] = splitAtStar(to)
  const [wantedStart, wantedEnd] = [comparable(prefix), comparable(suffix ?? '')]
  return (name) => {
    const end = name.length - (suffix?.length ?? 0)
    const seen = comparable(name)
    const fits =
      suffix === undefined ? seen === wantedStart : seen.startsWith(wantedStart) && seen.endsWith(wantedEnd)
    if (!fits || end < prefix.length) return []
    if (after === undefined) return [before]
    return [
      before + REWRITES[type](name.slice(prefix.length, end), pathRules(platform).sep, handledirsep) + after,
    ]
  }
}

const globMapper = (type: GlobType, summary: string, exampleArguments: string): Definition<Mapper> =>
  define(MAPPER, {
    ...PLAIN_MAPPER,
    name: `${type}mapper`,
    summary,
    example: exampleWith(`${type}mapper(${exampleArguments})`),
    attributes: {
      from: optional(searchTerm(text), 'The names to map, with at most one `*`.'),
      to: optional(text, 'The new name, in which `*` is what the `*` in `from` matched.'),
      ...MATCHING_OPTIONS,
    },
    positional: ['from', 'to'],
    evaluate: (rule, { project }) => mapByGlob(type, rule, project.platform),
  })

export const globmapper = globMapper(
  'glob',
  'Maps names by a pattern with one `*`.',
  "'*.ts', '../dist/*.js'",
)

export const packagemapper = globMapper(
  'package',
  'Like `globmapper`, but turns the folder separators in the `*` into dots.',
  "'*Test.java', '../reports/TEST-*Test.xml'",
)

export const unpackagemapper = globMapper(
  'unpackage',
  'Like `globmapper`, but turns the dots in the `*` into folder separators.',
  "'*.proto', '../generated/*.java'",
)
