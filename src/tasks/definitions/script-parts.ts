import { classpathSlot } from '../../resources/java/class-path.js'
import { optional, required, text } from '../../engine/declaring/attributes.js'
import { type Input, part } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { COLLECTION } from '../../resources/kinds.js'

const attribute = part({
  name: 'attribute',
  summary: 'An attribute of the new statement, which the script reads with `attributes.get(name)`.',
  attributes: {
    name: required(text, 'Its name.'),
    default: optional(text, 'The default value.'),
  },
  evaluate: (input) => ({ ...input, name: input.name.toLowerCase() }),
})

const element = part({
  name: 'element',
  summary: 'A nested element of the new statement. A call that has one runs in the installed Ant.',
  attributes: {
    name: required(text, 'Its name.'),
    type: optional(text, 'The name of its task or type.'),
    classname: optional(text, 'Its Java class, in place of `type`.'),
  },
  evaluate: (input) => ({ ...input, name: input.name.toLowerCase() }),
})

export const children = {
  attributes: many(attribute, 'Its attributes.'),
  elements: many(element, 'Its nested elements.'),
  ...classpathSlot,
  resources: many(COLLECTION, 'Resources whose text is appended to the script.'),
}

export type ScriptParts = Input<Record<never, never>, typeof children>
