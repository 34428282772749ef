import { fieldNamesOf, makeList } from '../../engine/model/fields.js'
import { throwUnreadable } from '../../engine/model/reading.js'
import { listOf, orAbsent, TEXT } from '../../engine/model/types.js'
import { kindOf } from '../../engine/model/value.js'
import { anyValue, required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'

export const keys = valueFunction({
  name: 'keys',
  summary: "The names of an object's fields.",
  example: "all(keys(json('locales/en.json')), k => k in keys(json('locales/de.json')))",
  gives: orAbsent(listOf(TEXT)),
  pure: true,
  isFoldable: true,
  attributes: {
    object: required(
      { ...anyValue, name: 'object', reads: 'record', use: 'carried', takesCondition: false },
      'The object.',
    ),
  },
  positional: ['object'],
  evaluate({ object }) {
    if (kindOf(object) === 'absent') return object
    return kindOf(object) === 'record'
      ? makeList(fieldNamesOf(object), object)
      : throwUnreadable(object, 'record')
  },
})
