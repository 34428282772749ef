import type { Element } from '../../syntax/tree.js'

/** Whether both attributes are there, in this order. Where two set the same thing, Ant keeps the later. */
export function isWrittenBefore({ attributes }: Element, first: string, second: string): boolean {
  const names = attributes.map(({ name }) => name.toLowerCase())
  return names.includes(first) && names.indexOf(first) < names.indexOf(second)
}
