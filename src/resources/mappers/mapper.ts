import { oneOf, optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { MAPPER, mergingTo } from '../kinds.js'
import { exampleWith } from './common.js'
import { mapByAll } from './containers.js'
import { mapByGlob } from './glob.js'
import { mapByRegexp } from './regexp.js'
import { flatten, identity } from './simple.js'

export const mapper = define(MAPPER, {
  name: 'mapper',
  summary: 'The mapper of the given `type`, or all nested mappers together.',
  example: exampleWith("mapper('glob', '*.ts', '../dist/*.js')"),
  pure: true,
  attributes: {
    type: optional(
      oneOf('identity', 'flatten', 'glob', 'merge', 'regexp', 'package', 'unpackage'),
      'Which mapper: `glob` is `globmapper`, and so on.',
    ),
    from: optional(searchTerm(text), 'The `from` of that mapper.'),
    to: optional(text, 'The `to` of that mapper.'),
    classname: optional(text, 'Refused: a Java class cannot be run as a mapper.'),
    classpath: optional(text, 'Has no effect without `classname`.'),
    classpathref: optional(text, 'Has no effect without `classname`.'),
  },
  positional: ['type', 'from', 'to'],
  children: { mappers: many(MAPPER, 'Mappers, in place of `type`.') },
  evaluate({ type, from, to, classname, mappers }, context) {
    const { project } = context
    if (classname !== undefined)
      throw new GateError('mapper classname is not supported; use type or a nested mapper', {
        attribute: 'classname',
      })
    if (type === undefined) {
      if (mappers.length === 0) throw new GateError('mapper needs a type or nested mappers')
      return mapByAll(mappers)
    }
    if (mappers.length > 0) throw new GateError('mapper takes a type or nested mappers, not both')
    if (type === 'identity') return identity
    if (type === 'flatten') return flatten(project.platform)
    if (to === undefined) throw new GateError(`a mapper of the type ${type} needs to`)
    if (type === 'merge') return mergingTo([to])
    if (from === undefined) throw new GateError(`a mapper of the type ${type} needs from`)
    return type === 'regexp'
      ? mapByRegexp({ from, to }, context)
      : mapByGlob(type, { from, to }, project.platform)
  },
})
