import { flag, optional, required, text, textType } from '../../engine/declaring/attributes.js'
import { type Input, part } from '../../engine/declaring/definition.js'
import { many, maybe, one } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

export const name = required(
  textType('name', (value) => {
    if (/^[\p{L}\p{Nd}.-]+$/u.test(value)) return value.toLowerCase()
    throw new GateError(`${quote(value)} is not a name of letters, digits, dots and hyphens`)
  }),
  'Its name, in any letter case.',
)

const attribute = part({
  name: 'attribute',
  summary: 'An attribute of the macro, which its statements use as `@{name}`.',
  attributes: {
    name,
    default: optional(text, 'The default value. Without one, the attribute is required.'),
    doubleexpanding: optional(
      flag,
      'Whether `${…}` is expanded at the call, and again where it is used.',
      true,
    ),
  },
  evaluate: (input) => input,
})

export const element = part({
  name: 'element',
  summary:
    "A nested element of the macro. Its content in a call replaces the element of that name in the macro's statements.",
  attributes: {
    name,
    optional: optional(flag, 'Whether a call may leave it out.', false),
    implicit: optional(flag, 'Whether its content is everything nested in the call.', false),
  },
  evaluate: (input) => input,
})

const textPart = part({
  name: 'text',
  summary: 'The text of a call, which the statements use as `@{name}`.',
  attributes: {
    name,
    optional: optional(flag, 'Whether a call may leave it out.', false),
    trim: optional(flag, 'Whether blanks around it are dropped.', false),
    default: optional(text, 'The text to use if a call has none.'),
  },
  evaluate: (input) => input,
})

const sequential = part({
  name: 'sequential',
  summary: "The macro's statements.",
  unchecked: 'children',
  evaluate: (_, context) => context.element,
})

export const children = {
  attributes: many(attribute, 'Its attributes.'),
  elements: many(element, 'Its nested elements.'),
  text: maybe(textPart, 'Its text.'),
  sequential: one(sequential, 'Its statements.'),
}

export type Macro = Input<Record<never, never>, typeof children>
