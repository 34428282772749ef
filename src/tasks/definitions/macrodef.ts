import { flag, optional, required, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import type { Element } from '../../syntax/tree.js'
import { addOwn, definedName, namespaceFor, uri } from '../../java/ant/own-definitions.js'
import { children, type Macro } from './macro-parts.js'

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
    backtrace: optional(flag, 'Has no effect.', true),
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
