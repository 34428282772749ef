import { integer, optional } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'

export const isfailure = condition({
  name: 'isfailure',
  summary: 'An exit status means failure, that is, it is not 0.',
  example: 'isfailure(env.STATUS)',
  pure: true,
  exactCase: true,
  noDescription: true,
  attributes: { code: optional(integer, 'The exit status.', 0) },
  positional: ['code'],
  evaluate: ({ code }) => verdict(code !== 0, `status ${code} means ${code === 0 ? 'success' : 'failure'}`),
})
