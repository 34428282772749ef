import { define } from '../../engine/declaring/definition.js'
import { COLLECTION } from '../kinds.js'
import { attributes, children } from './concat-input.js'

export const concat = define(COLLECTION, {
  name: 'concat',
  summary: 'One resource that joins the contents of others.',
  example: "resourcecontains(concat(fileset('logs')), 'BUILD SUCCESSFUL')",
  pure: true,
  exactCase: true,
  attributes,
  children,
  evaluate: (input, context) => ({
    resources: async () => [await (await import('./concat-resource.js')).concatenate(input, context)],
  }),
})
