import { isSigned } from '../../java/classes/signature.js'
import { optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { quote } from '../../support/wording.js'
import { NAMED_SELECTOR } from '../kinds.js'
import { createSelector } from './create-selector.js'

export const signedselector = define(NAMED_SELECTOR, {
  name: 'signedselector',
  summary: 'Selects jars that hold a signature file. The signature is not verified.',
  example: "count(fileset('lib', '*.jar', signedselector())) > 0",
  exactCase: true,
  attributes: { name: optional(searchTerm(text), 'The alias that it must be signed with.') },
  positional: ['name'],
  evaluate: ({ name }, { signal }) =>
    createSelector(
      `a jar that is signed${name === undefined ? '' : ` as ${quote(name)}`}`,
      ({ path }) => path !== undefined && isSigned(path, name, signal),
    ),
})
