import { integer, optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'
import { MAPPER, type Mapper, mergingTo } from '../kinds.js'
import { exampleWith, PLAIN_MAPPER, UNUSED_FROM_AND_TO } from './common.js'

export const identity: Mapper = (name) => [name]

export const flatten =
  (platform: NodeJS.Platform): Mapper =>
  (name) => [pathRules(platform).basename(name)]

export const identitymapper = define(MAPPER, {
  ...PLAIN_MAPPER,
  name: 'identitymapper',
  summary: 'Maps a name to itself.',
  example: exampleWith("compositemapper(identitymapper(), globmapper('*.c', '*.o'))"),
  attributes: UNUSED_FROM_AND_TO,
  evaluate: () => identity,
})

export const flattenmapper = define(MAPPER, {
  ...PLAIN_MAPPER,
  name: 'flattenmapper',
  summary: 'Removes the folders from a name.',
  example: exampleWith("chainedmapper(flattenmapper(), globmapper('*', '../out/*'))"),
  attributes: UNUSED_FROM_AND_TO,
  evaluate: (_, { project }) => flatten(project.platform),
})

export const mergemapper = define(MAPPER, {
  ...PLAIN_MAPPER,
  name: 'mergemapper',
  summary: 'Maps every name to the same one.',
  example: exampleWith("mergemapper('../dist/app.js')"),
  attributes: { ...UNUSED_FROM_AND_TO, to: optional(text, 'The name. Without it, nothing is mapped.') },
  positional: ['to'],
  evaluate: ({ to }) => mergingTo(to === undefined ? [] : [to]),
})

export const cutdirsmapper = define(MAPPER, {
  ...PLAIN_MAPPER,
  name: 'cutdirsmapper',
  summary: 'Removes leading folders from a name. A name with too few folders is not mapped.',
  example: exampleWith("chainedmapper(cutdirsmapper(1), globmapper('*', '../out/*'))"),
  attributes: {
    dirs: optional(integer, 'How many folders to remove; at least 1.', 0),
    ...UNUSED_FROM_AND_TO,
  },
  positional: ['dirs'],
  evaluate({ dirs }) {
    return (name) => {
      if (dirs < 1) throw new GateError('cutdirsmapper needs dirs, a number above 0')
      const cut = [...name.matchAll(/[\\/]/g)][dirs - 1]
      return cut ? [name.slice(cut.index + 1)] : []
    }
  },
})
