import type { Registry } from '../engine/declaring/registry.js'
import { type Element, SYNTAX } from '../syntax/tree.js'
import { everydayElements } from './everyday.js'

export const loadAllElements = async (): Promise<Registry> => (await import('./all.js')).allElements

function isEveryday(written: Element): boolean {
  if (written.name === SYNTAX.lambda) return written.children.every(isEveryday)
  const [definition] = everydayElements.candidates(written)
  if (!definition) return false
  const { children, attributes } = definition.rewrite?.(written) ?? written
  return (
    children.every(isEveryday) &&
    attributes.every(({ value }) => typeof value === 'string' || isEveryday(value))
  )
}

/** A registry that has whatever built-in elements these trees name. */
export async function elementsFor(trees: Element[]): Promise<Registry> {
  try {
    if (trees.every(isEveryday)) return everydayElements
  } catch {
    // A mistake that rewriting met counts only where validation meets it too.
  }
  return loadAllElements()
}
