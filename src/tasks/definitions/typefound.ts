import { optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'

export const typefound = condition({
  name: 'typefound',
  looksUpNames: () => true,
  summary: 'A task or type of this name is defined: by the source, by the installed Ant, or by antgate.',
  example: "typefound('fileset')",
  exactCase: true,
  attributes: {
    name: required(searchTerm(text), 'The name of the element.'),
    uri: optional(text, 'Its namespace.', ''),
  },
  positional: ['name'],
  async evaluate({ name, uri }, context) {
    const { findType } = await import('./known-types.js')
    return findType(name, uri, context)
  },
})
