import { optional, required, sought, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { dockerName } from './name.js'

export const container = condition({
  name: 'container',
  summary: 'A Docker container is healthy, or running where it has no health check.',
  example: "container('db')",
  attributes: {
    name: required(dockerName, 'Its name, its id, or its Compose service.'),
    log: optional(sought(text), 'A text that it must have printed since it last started.'),
    project: optional(dockerName, 'The Compose project, where several have such a service.'),
  },
  positional: ['name'],
  evaluate: async (input, context) => (await import('./judge.js')).judgeContainer(input, context),
})
