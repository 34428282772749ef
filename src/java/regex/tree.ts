import type { CharSet } from './char-set.js'

/** Java's largest count, which is also what `*` and `+` mean by "no limit". */
export const UNBOUNDED = 0x7fffffff

export type Anchor =
  | 'start'
  | 'end'
  | 'previous-match'
  | `${'' | 'unix-'}${'line-start' | 'line-end' | 'last-line-end'}`
  | `${'' | 'unicode-'}${'boundary' | 'non-boundary'}`

export interface Repeat {
  kind: 'repeat'
  body: RegexNode
  min: number
  max: number
  lazy: boolean
  position: number
}

export interface Look {
  kind: 'look'
  body: RegexNode
  behind: boolean
  negated: boolean
  position: number
}

export interface Group {
  kind: 'group'
  body: RegexNode
  number: number
  position: number
}

export interface Reference {
  kind: 'reference'
  number: number
  folding: Folding
  position: number
}

export type Folding = 'none' | 'ascii' | 'unicode'

/** A parsed pattern. It has no flags, because the parser has already applied them to each node. */
export type RegexNode =
  | { kind: 'set'; set: CharSet; dot?: true }
  | { kind: 'anchor'; anchor: Anchor }
  | { kind: 'line-break' }
  | { kind: 'grapheme' }
  | { kind: 'sequence'; items: RegexNode[] }
  | { kind: 'choice'; items: RegexNode[] }
  | { kind: 'atomic'; body: RegexNode; position: number }
  | Repeat
  | Look
  | Group
  | Reference

export function childrenOf(node: RegexNode): RegexNode[] {
  if ('items' in node) return node.items
  return 'body' in node ? [node.body] : []
}

/** The node and everything in it, in the order of the pattern. */
export function nodesOf(node: RegexNode, found: RegexNode[] = []): RegexNode[] {
  found.push(node)
  for (const child of childrenOf(node)) nodesOf(child, found)
  return found
}

/** Flattens sequences and capturing groups into the nodes that are matched one after another. */
export function stepsOf(node: RegexNode): RegexNode[] {
  return node.kind === 'sequence' || node.kind === 'group' ? childrenOf(node).flatMap(stepsOf) : [node]
}
