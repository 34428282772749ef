import { file, flag, optional } from '../../engine/declaring/attributes.js'
import { define, type Input, renamed } from '../../engine/declaring/definition.js'
import { many, maybe } from '../../engine/declaring/slots.js'
import { fileset } from '../../resources/files/fileset.js'
import { COLLECTION, MAPPER } from '../../resources/kinds.js'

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
