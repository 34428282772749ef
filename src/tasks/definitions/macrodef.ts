import { flag, optional, required, text, textType } from '../../engine/attributes.js'
import { type Input, part, task } from '../../engine/definition.js'
import { many, maybe, one } from '../../engine/slots.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import type { Element } from '../../syntax/tree.js'
import { addOwn, definedName, namespaceFor, uri } from './own.js'

const name = required(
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
    default: optional(text, 'Its value where a call gives none. Without this, it is required.'),
    doubleexpanding: optional(
      flag,
      'Whether `${…}` is expanded at the call, and again where it is used.',
      true,
    ),
  },
  evaluate: (input) => input,
})

const element = part({
  name: 'element',
  summary:
    "A nested element of the macro, whose content takes the place of that name in the macro's statements.",
  attributes: {
    name,
    optional: optional(flag, 'Whether a call may leave it out.', false),
    implicit: optional(flag, 'Whether it stands for all that is nested in the call.', false),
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
    default: optional(text, 'The text where a call gives none.'),
  },
  evaluate: (input) => input,
})

const sequential = part({
  name: 'sequential',
  summary: "The macro's statements.",
  unchecked: 'children',
  evaluate: (_, context) => context.element,
})

const children = {
  attributes: many(attribute, 'Its attributes.'),
  elements: many(element, 'Its nested elements.'),
  text: maybe(textPart, 'Its text.'),
  sequential: one(sequential, 'Its statements.'),
}

export type Macro = Input<Record<never, never>, typeof children>

function checkNames({ attributes, elements, text }: Macro): void {
  for (const group of [text ? [...attributes, text] : attributes, elements]) {
    const names = group.map((each) => each.name)
    const repeated = names.find((each, index) => names.indexOf(each) < index)
    if (repeated) throw new GateError(`the macro declares ${repeated} twice`)
  }
  if (elements.length > 1 && elements.some(({ implicit }) => implicit))
    throw new GateError('a macro with an implicit element can have no other element')
}

const mayDefine = ({ name, children }: Element): boolean =>
  /def$|^import$/.test(name) || children.some(mayDefine)

export const macrodef = task({
  name: 'macrodef',
  summary:
    'Defines a statement that runs other statements, with its attributes, elements and text filled in.',
  example:
    '<macrodef name="need"><attribute name="it"/><sequential><fail unless="@{it}"/></sequential></macrodef><need it="version"/>',
  pure: true,
  attributes: {
    name: required(text, 'The name of the new statement.'),
    uri,
    backtrace: optional(flag, 'Accepted for Ant; it changes nothing.', true),
  },
  children,
  defines: (macro) => (macro.children.some(mayDefine) ? 'any' : definedName(macro)),
  evaluate({ name, uri, ...macro }, { project, element }) {
    checkNames(macro)
    const call = task({
      name,
      summary: 'A macro.',
      pure: true,
      unchecked: 'everything',
      async evaluate(_, context) {
        const { callMacro } = await import('./macro-call.js')
        await callMacro(macro, context)
      },
    })
    addOwn(project, { name, namespace: namespaceFor(project, uri), forAnt: element }, [call])
  },
})
