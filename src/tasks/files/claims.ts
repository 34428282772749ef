import type { StatementPlace } from '../../engine/declaring/definition.js'
import { type Element, rawAttribute } from '../../syntax/tree.js'

export const has = (element: Element, attribute: string): boolean =>
  rawAttribute(element, attribute) !== undefined

/** Where a pasted condition stands. An element that could be the task as well is the condition there. */
export const endsSnippet = ({ inProject, isLast }: StatementPlace): boolean => isLast && !inProject
