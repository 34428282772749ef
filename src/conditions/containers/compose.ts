import { optional } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { dockerName } from './name.js'

export const compose = condition({
  name: 'compose',
  summary: 'A Compose project has containers, and each is ready (see `container`) or has exited with 0.',
  example: 'compose()',
  attributes: {
    project: optional(
      dockerName,
      "The project's name. The default is COMPOSE_PROJECT_NAME, or else the working directory's project.",
    ),
  },
  positional: ['project'],
  evaluate: async ({ project }, context) => (await import('./judge.js')).judgeCompose(project, context),
})
