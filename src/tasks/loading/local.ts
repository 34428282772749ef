import { content, optional, text } from '../../engine/declaring/attributes.js'
import { part, task } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'

const nestedName = part({
  name: 'name',
  summary: 'Another property to make local.',
  attributes: { content: content('Its name.', 'verbatim') },
  evaluate({ content }) {
    if (content === '') throw new GateError('<name> needs the name as its text')
    return content
  },
})

export const local = task({
  name: 'local',
  summary:
    'Makes a property local to its target, `<sequential>` or macro. It starts unset, and is never an output.',
  example: '<sequential><local name="n"/><property name="n" value="1"/><fail unless="n"/></sequential>',
  pure: true,
  attributes: { name: optional(text, 'The property.') },
  children: { names: many(nestedName, 'More properties.') },
  evaluate({ name, names }, { project }) {
    const all = name === undefined ? names : [name, ...names]
    if (all.length === 0) throw new GateError('<local> needs name')
    for (const each of all) project.properties.declareLocal(each)
  },
})
