import type { Definition } from '../engine/declaring/definition.js'
import type { Type } from '../engine/model/types.js'
import type { Position } from '../support/position.js'

/** In the order in which a list shows them. */
export const KINDS = [
  'member',
  'attribute',
  'variable',
  'field',
  'context',
  'function',
  'element',
  'keyword',
] as const

/** A name that may stand at the cursor. Completion lists them all; hover and definition look the written one up. */
export interface Suggestion {
  label: string
  kind: (typeof KINDS)[number]
  /** Its type or signature. */
  detail?: string
  /** Markdown. */
  summary?: string
  /** What is typed for it, where that is not the label. `$0` stands for the cursor. */
  snippet?: string
  /** It comes after the others of its kind. */
  isRare?: boolean
  /** For a function or an element. */
  definition?: Definition
  /** For the user's own names: where each is defined, and the text there. */
  at?: Position
  code?: string
}

/** The suggestions for a place, and the text before the cursor that one of them replaces. */
export interface Suggestions {
  typed: string
  items: Suggestion[]
}

export const fieldSuggestion = (label: string, { name, members }: Type): Suggestion => ({
  label,
  kind: 'field',
  detail: name,
  summary: members && `One of \`${members.join('`, `')}\`.`,
})
