import { file, flag, optional } from '../../engine/attributes.js'
import type { Context } from '../../engine/context.js'
import { condition, define, type Input, renamed } from '../../engine/definition.js'
import type { Finding } from '../../engine/explanation.js'
import { many, maybe } from '../../engine/slots.js'
import { fileset } from '../../resources/files/fileset.js'
import { COLLECTION, MAPPER } from '../../resources/kinds.js'
import { STATEMENT_ONLY } from './statement-only.js'

const srcresources = define(COLLECTION, {
  name: 'srcresources',
  summary: 'Any resources, as sources.',
  attributes: { cache: optional(flag, 'Has no effect.') },
  children: { resources: many(COLLECTION, 'The sources.') },
  evaluate: ({ resources }) => ({
    resources: async () => (await Promise.all(resources.map((each) => each.resources()))).flat(),
  }),
})

export const uptodateAttributes = {
  srcfile: optional(file, 'The one source.'),
  targetfile: optional(file, 'The one target.'),
}

export const uptodateSlots = {
  srcfiles: many(renamed(fileset, 'srcfiles'), "Sources. Their mapped names start at the set's folder."),
  srcresources: many(srcresources, 'Sources. Their mapped names start at the base folder.'),
  mapper: maybe(MAPPER, "Gives each source's targets. A source that it does not map is passed over."),
}

export type SourcesAndTargets = Input<typeof uptodateAttributes, typeof uptodateSlots>

export async function checkUpToDate(input: SourcesAndTargets, context: Context): Promise<Finding> {
  const { compareTimes } = await import('./compare-times.js')
  return compareTimes(input, context)
}

export const uptodate = condition({
  name: 'uptodate',
  summary: 'Every target exists, and no source is newer than its targets.',
  example: "uptodate(srcfiles('src', '**/*.ts'), targetfile='dist/index.js')",
  attributes: { ...uptodateAttributes, ...STATEMENT_ONLY },
  positional: ['srcfile', 'targetfile'],
  children: uptodateSlots,
  evaluate: checkUpToDate,
})
