import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { suggest } from '../../support/nearest.js'
import { listChoices } from '../../support/wording.js'
import { type Element, isCoreNamespace, rawAttribute } from '../../syntax/tree.js'

export interface Target {
  name: string
  depends: string[]
  extensionOf: string[]
  onMissingExtensionPoint: string
  element: Element
}

const ATTRIBUTES = 'name depends if unless id description extensionOf onMissingExtensionPoint'.split(' ')
const ON_MISSING = ['fail', 'warn', 'ignore']

export const isTarget = ({ name, namespace }: Element): boolean =>
  (name === 'target' || name === 'extension-point') && isCoreNamespace(namespace)

/** Ant's parser handles projects and targets itself, and their attribute names are case-sensitive. */
export function checkAttributesAndText(element: Element, attributes: string[]): void {
  const unknown = element.attributes.find(({ name, namespace }) => !namespace && !attributes.includes(name))
  if (unknown) {
    const advice = suggest(unknown.name, attributes) || `; it takes ${attributes.join(', ')}`
    throw new GateError(`<${element.name}> has no attribute ${unknown.name}${advice}`, unknown)
  }
  if (javaTrim(element.text) !== '') throw new GateError(`<${element.name}> takes no text`, element)
}

function namesIn(element: Element, attribute: string): string[] {
  const written = rawAttribute(element, attribute.toLowerCase())
  const names = written ? written.split(',').map(javaTrim) : []
  if (names.includes('')) throw new GateError(`${attribute} has an empty name, or a comma too many`, element)
  return names
}

export function readTarget(element: Element): Target {
  const fail = (problem: string): never => {
    throw new GateError(problem, element)
  }
  checkAttributesAndText(element, ATTRIBUTES)
  const name = rawAttribute(element, 'name') || fail(`<${element.name}> needs name`)
  const onMissing = rawAttribute(element, 'onmissingextensionpoint')?.toLowerCase()
  if (onMissing !== undefined && !ON_MISSING.includes(onMissing))
    fail(`onMissingExtensionPoint is one of ${listChoices(ON_MISSING)}`)
  if (onMissing !== undefined && rawAttribute(element, 'extensionof') === undefined)
    fail('onMissingExtensionPoint goes only with extensionOf')
  if (element.name === 'extension-point' && element.children.length > 0)
    fail('<extension-point> takes no statements; put them in a target with extensionOf')
  return {
    name,
    depends: namesIn(element, 'depends'),
    extensionOf: namesIn(element, 'extensionOf'),
    onMissingExtensionPoint: onMissing ?? 'fail',
    element,
  }
}
