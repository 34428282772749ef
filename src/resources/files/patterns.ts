import { type AttributeType, file, optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { define, type Definition, type Input, part } from '../../engine/declaring/definition.js'
import type { Kind } from '../../engine/declaring/kinds.js'
import { many, type Slot } from '../../engine/declaring/slots.js'
import { asText } from '../../engine/model/reading.js'
import { isList } from '../../engine/model/value.js'
import { readText } from '../content.js'
import { FileResource } from '../file-resource.js'
import { guardAttributes } from '../guards.js'

/** Without a list of includes, everything is included; with an empty one, nothing. */
export interface Patterns {
  includes?: string[]
  excludes?: string[]
}

/** A pattern set is a function, so that its pattern files are read only when it is used. */
export type PatternSet = () => Promise<Patterns>

export const PATTERNSET: Kind<PatternSet> = {
  name: 'pattern set',
  referable: true,
  async toText(set) {
    const { includes = [], excludes = [] } = await set()
    return `patternSet{ includes: [${includes.join(', ')}] excludes: [${excludes.join(', ')}] }`
  },
}

/**
 * An attribute type for a list of words. In an expression, line ends also separate words, and the items of a
 * list are not split.
 */
export const wordList = (name: string, separator: RegExp): AttributeType<string[]> => ({
  name,
  parse(value, { syntax }) {
    if (isList(value)) return value.map(asText)
    const lines = syntax === 'xml' ? [asText(value)] : asText(value).split(/[\r\n]/)
    return lines.flatMap((line) => line.split(separator)).filter(Boolean)
  },
})

const patternList = wordList('patterns', /[, ]/)

/** An empty list must include nothing, although an omitted list includes everything. */
const includeList = searchTerm<string[]>({
  ...patternList,
  parse: (value, scope) => (isList(value) && value.length === 0 ? [''] : patternList.parse(value, scope)),
})

const pattern = (name: string, summary: string): Definition<string> =>
  part({
    name,
    noDescription: true,
    summary,
    attributes: {
      name: optional(searchTerm(text), 'The pattern, which may hold spaces and commas.'),
      ...guardAttributes,
    },
    positional: ['name'],
    evaluate: (input, { project }) =>
      project.properties.allows(input.if, input.unless) ? (input.name ?? '') : '',
  })

interface PatternFile {
  path: string
  encoding?: string
}

const patternFile = (name: string, summary: string): Definition<PatternFile | undefined> =>
  part({
    name,
    noDescription: true,
    summary,
    attributes: {
      name: optional(file, 'The file, with one pattern on each line.'),
      encoding: optional(text, 'Its encoding.'),
      ...guardAttributes,
    },
    positional: ['name'],
    evaluate: (input, { project }) =>
      input.name !== undefined && project.properties.allows(input.if, input.unless)
        ? { path: input.name, encoding: input.encoding }
        : undefined,
  })

export const patternAttributes = {
  includes: optional(
    includeList,
    'Patterns to include, separated by commas or spaces. Everything by default.',
  ),
  excludes: optional(patternList, 'Patterns to leave out.'),
  includesfile: optional(file, 'A file with a pattern to include on each line.'),
  excludesfile: optional(file, 'A file with a pattern to leave out on each line.'),
}

const nestedSets: Slot<PatternSet[]> = many(() => patternset, 'Further patterns.')

export const patternSlots = {
  include: many(pattern('include', 'A pattern to include.'), 'Patterns to include.'),
  exclude: many(pattern('exclude', 'A pattern to leave out.'), 'Patterns to leave out.'),
  includeFiles: many(patternFile('includesfile', 'A file of patterns to include.'), 'Files of includes.'),
  excludeFiles: many(patternFile('excludesfile', 'A file of patterns to leave out.'), 'Files of excludes.'),
  patternsets: nestedSets,
}

export type PatternInput = Input<typeof patternAttributes, typeof patternSlots>

async function readPatterns({ path, encoding }: PatternFile, context: Context): Promise<string[]> {
  context.mayChange()
  const lines = (await readText(new FileResource(path, context.project), context, encoding)).split(/[\r\n]+/)
  return Promise.all(lines.filter(Boolean).map((line) => context.expand(line)))
}

/** The patterns of an element that has `patternAttributes` and `patternSlots`. */
export async function patternsOf(input: PatternInput, context: Context): Promise<Patterns> {
  const nested: Patterns[] = []
  for (const set of input.patternsets) nested.push(await set())
  async function gather(side: keyof Patterns, own: string[], files: (PatternFile | undefined)[]) {
    const path = input[`${side}file`]
    let all = [...(input[side] ?? []), ...own, ...nested.flatMap((set) => set[side] ?? [])]
    for (const each of [path === undefined ? undefined : { path }, ...files])
      if (each) all = all.concat(await readPatterns(each, context))
    // An <include> that `if` or `unless` disables still creates a list, which then includes nothing.
    return all.length > 0 ? all.filter(Boolean) : undefined
  }
  return {
    includes: await gather('includes', input.include, input.includeFiles),
    excludes: await gather('excludes', input.exclude, input.excludeFiles),
  }
}

const setSlots = { ...patternSlots, patternsets: many([() => patternset, () => invert], 'Further patterns.') }

const invert: Definition<PatternSet> = define(PATTERNSET, {
  name: 'invert',
  summary: 'A pattern set with its includes and excludes swapped.',
  attributes: patternAttributes,
  positional: ['includes'],
  children: setSlots,
  // A plain refid would resolve to the other set without inverting it, so the reference is nested instead.
  rewrite: (element) =>
    element.attributes.some(({ name }) => name.toLowerCase() === 'refid')
      ? { ...element, attributes: [], children: [{ ...element, name: 'patternset' }] }
      : element,
  evaluate: (input, context) => async () => {
    const { includes, excludes } = await patternsOf(input, context)
    return { includes: excludes, excludes: includes }
  },
})

export const patternset: Definition<PatternSet> = define(PATTERNSET, {
  name: 'patternset',
  summary: 'Patterns to include and to leave out, for use in file sets.',
  example: "count(fileset('src', patternset(includes='**/*.ts', excludes='**/*.d.ts'))) > 0",
  attributes: patternAttributes,
  positional: ['includes'],
  children: setSlots,
  evaluate: (input, context) => () => patternsOf(input, context),
})
