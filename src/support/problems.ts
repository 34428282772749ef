import type { Position } from './position.js'

/** These codes mean that evaluating the expression can only fail. */
const ERRORS = [
  'syntax',
  'unknown-function',
  'unknown-attribute',
  'bad-arguments',
  'bad-literal',
  'wrong-type',
  'unknown-field',
  'unknown-name',
  'unseen-context',
  'bad-name',
  'circle',
  'yaml',
  'bad-input',
] as const

/** These codes mean that the expression can be evaluated, but cannot mean what its author intended. */
const WARNINGS = [
  'near-name',
  'never-equal',
  'never-reached',
  'event-field',
  'needless-else',
  'fails-if-set',
  'joined-number',
  'pattern-as-text',
  'double-backslash',
  'path-as-text',
  'single-quotes',
  'folded-lines',
  'unknown-input',
  'idle-input',
  'pasted-expression',
  'unset-variable',
  'missing-permission',
  'no-checkout',
  'skipped-job',
  'wrong-trigger',
  'unknown-output',
  'output-as-truth',
  'near-path',
] as const

/** Users silence problems by these codes, so a code must never be renamed. */
export const CODES = [...ERRORS, ...WARNINGS]
export type Code = (typeof CODES)[number]

export const severityOf = (code: Code): 'error' | 'warning' =>
  (ERRORS as readonly Code[]).includes(code) ? 'error' : 'warning'

/** A range in a source. Without `end`, the range is the word or quoted text that starts at `at`. */
export interface SourceRange {
  at: Position
  end?: number
}

/** What the checker has found. */
export interface Problem extends SourceRange {
  code: Code
  message: string
  /** The text to put in place of the range. */
  fix?: string
}

const TOKEN = /(?:'[^'\n]*')+|(?:"[^"\n]*")+|<?[\w.:-]+|.?/uy

export function endOf({ at: { source, offset }, end }: SourceRange): Position {
  TOKEN.lastIndex = offset
  return { source, offset: end ?? offset + (TOKEN.exec(source.text)?.[0].length ?? 0) }
}
