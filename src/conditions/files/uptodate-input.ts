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
  srcfile: optional(file, 'A single source file.'),
  targetfile: optional(file, 'A single target file.'),
}

export const uptodateSlots = {
  srcfiles: many(
    renamed(fileset, 'srcfiles'),
    "Source files. Their mapped names are relative to the set's folder.",
  ),
  srcresources: many(srcresources, 'Source resources. Their mapped names are relative to the base folder.'),
  mapper: maybe(MAPPER, 'Maps each source to its targets. A source without a target is skipped.'),
}

export type SourcesAndTargets = Input<typeof uptodateAttributes, typeof uptodateSlots>
