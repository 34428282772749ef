import { NUMBER } from '../../engine/model/types.js'
import { anyValue, required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { asNumber } from '../../engine/model/reading.js'

export const number = valueFunction({
  name: 'number',
  summary: 'A text as a number, so that two texts can be ordered. It may be a size, such as `150K`.',
  example: 'number(env.COVERAGE) >= env.MINIMUM',
  gives: NUMBER,
  pure: true,
  derivesFromArguments: true,
  attributes: {
    text: required(
      { ...anyValue, name: 'text', takesCondition: false, reads: 'number', parse: asNumber },
      'The text.',
    ),
  },
  positional: ['text'],
  evaluate: ({ text }) => text,
})
