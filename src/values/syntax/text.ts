import { literalText } from '../../engine/declaring/call.js'
import { TEXT } from '../../engine/model/types.js'
import { asTextOrJson } from '../../engine/model/json.js'
import { required, variadicValues } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { withinExpansionLimit } from '../text/limit.js'
import { SYNTAX } from '../../syntax/tree.js'

export const joined = valueFunction({
  name: SYNTAX.join,
  summary: 'A string in double quotes with `${…}` in it.',
  gives: TEXT,
  hidden: true,
  pure: true,
  derivesFromArguments: true,
  attributes: { parts: required(variadicValues, 'What is joined.') },
  positional: ['parts'],
  check: (call) => ({ start: literalText(call.operand('parts').items?.[0]) ?? '' }),
  evaluate: ({ parts }) => withinExpansionLimit(parts.map(asTextOrJson)).join(''),
})
