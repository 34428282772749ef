import { asTextOrJson } from '../../engine/answers/value.js'
import { required, several } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { withinExpansionLimit } from '../text/limit.js'
import { SYNTAX } from '../../syntax/tree.js'

export const joined = valueFunction({
  name: SYNTAX.join,
  summary: 'A string in double quotes with `${…}` in it, or texts joined by `+`.',
  hidden: true,
  pure: true,
  derives: true,
  attributes: { parts: required(several, 'What is joined.') },
  positional: ['parts'],
  evaluate: ({ parts }) => withinExpansionLimit(parts.map(asTextOrJson)).join(''),
})
