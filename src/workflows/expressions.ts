// The `${{ }}` of a workflow, read by GitHub's own parser.
import { Lexer, Parser } from '@actions/expressions'
import {
  Binary,
  ContextAccess,
  type Expr,
  FunctionCall,
  Grouping,
  IndexAccess,
  Literal,
  Logical,
  Unary,
} from '@actions/expressions/ast'
import { messageOf } from '../support/errors.js'
import type { YamlScalar } from './yaml.js'

/** Offsets are in the scalar's text. `sourceOf(scalar)` maps them to the file. */
export interface Expression {
  /** From `${{` to just after `}}`. */
  start: number
  end: number
  /** The text between the braces, and its offset. */
  body: string
  bodyStart: number
  /** One of these two is set. */
  tree?: Expr
  error?: string
}

/** A read of a context, such as `steps.is.outputs.docs`. */
export interface Reference {
  /** The context in lower case, then its keys as written, up to the first that is computed or `*`. */
  path: string[]
  /** The whole access, and the operator or call that takes it. */
  node: Expr
  parent?: Expr
  /** In the scalar's text. */
  offset: number
}

export const CONTEXTS = 'github env vars secrets inputs needs steps job jobs runner strategy matrix'.split(
  ' ',
)
const FUNCTIONS = ['always', 'success', 'failure', 'cancelled', 'hashFiles'].map((name) => ({
  name,
  minArgs: name === 'hashFiles' ? 1 : 0,
  maxArgs: 255,
}))

function parse(body: string): Pick<Expression, 'tree' | 'error'> {
  try {
    const tree = new Parser(new Lexer(body).lex().tokens, CONTEXTS, FUNCTIONS).parse() as Expr | undefined
    return tree ? { tree } : { error: 'it is empty' }
  } catch (error) {
    const message = messageOf(error).replace(/\. Located at position .*/s, '')
    return { error: message === 'ErrorExceededMaxLength' ? 'it is too long' : message }
  }
}

/** As on GitHub, a `}}` between single quotes closes nothing. */
function closingOf(text: string, from: number): number {
  for (let at = from, isQuoted = false; at < text.length; at++) {
    if (text[at] === "'") isQuoted = !isQuoted
    else if (!isQuoted && text.startsWith('}}', at)) return at
  }
  return -1
}

export function expressionsIn({ text }: YamlScalar): Expression[] {
  const found: Expression[] = []
  for (let start, end = 0; (start = text.indexOf('${{', end)) >= 0;) {
    const bodyStart = start + 3
    const closing = closingOf(text, bodyStart)
    const body = text.slice(bodyStart, closing < 0 ? undefined : closing)
    end = closing < 0 ? text.length : closing + 2
    found.push({
      start,
      end,
      body,
      bodyStart,
      ...(closing < 0 ? { error: 'it is not closed' } : parse(body)),
    })
  }
  return found
}

/** An `if:` is an expression even without the braces. */
export function expressionsInIf(scalar: YamlScalar): Expression[] {
  const { text } = scalar
  if (text.includes('${{') || text.trim() === '') return expressionsIn(scalar)
  return [{ start: 0, end: text.length, body: text, bodyStart: 0, ...parse(text) }]
}

export function operandsOf(node: Expr): Expr[] {
  if (node instanceof Logical || node instanceof FunctionCall) return node.args
  if (node instanceof Binary) return [node.left, node.right]
  if (node instanceof IndexAccess) return [node.expr, node.index]
  if (node instanceof Grouping) return [node.group]
  return node instanceof Unary ? [node.expr] : []
}

export function referencesIn({ tree, body, bodyStart }: Expression): Reference[] {
  const lineStarts = [0, ...Array.from(body.matchAll(/\n/g), ({ index }) => index + 1)]
  function visit(node: Expr, parent?: Expr): Reference[] {
    const keys: string[] = []
    let inner = node
    for (; inner instanceof IndexAccess && inner.index instanceof Literal; inner = inner.expr)
      keys.unshift(inner.index.literal.coerceString())
    if (!(inner instanceof ContextAccess)) return operandsOf(inner).flatMap((each) => visit(each, inner))
    const { lexeme, range } = inner.name
    const offset = bodyStart + (lineStarts[range.start.line] ?? 0) + range.start.column
    return [{ path: [lexeme.toLowerCase(), ...keys], node, parent, offset }]
  }
  return tree ? visit(tree) : []
}
