import type { StatementPlace } from '../../engine/declaring/definition.js'
import { type Element, rawAttribute } from '../../syntax/tree.js'

export const has = (element: Element, attribute: string): boolean =>
  rawAttribute(element, attribute) !== undefined

/**
 * Whether this is the last statement outside a `<project>`, which is where a pasted condition is. An element
 * that can be a task or a condition is the condition there.
 */
export const endsSnippet = ({ inProject, isLast }: StatementPlace): boolean => isLast && !inProject
