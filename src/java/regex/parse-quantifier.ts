import { invalid } from './errors.js'
import type { Reader } from './reader.js'
import { isDeterministic } from './shape.js'
import { nodesOf, type RegexNode, UNBOUNDED } from './tree.js'

/** Applies the quantifier that follows `body`, if there is one. */
export function readQuantifier(reader: Reader, body: RegexNode): RegexNode {
  reader.peek()
  const { position } = reader
  const counts = readCounts(reader, position)
  if (!counts) return body
  const [min, max] = counts
  const lazy = reader.accept('?')
  const atomic = (inner: RegexNode): RegexNode => ({ kind: 'atomic', body: inner, position })
  const repeat = (inner: RegexNode): RegexNode => ({ kind: 'repeat', body: inner, min, max, lazy, position })
  // Java does not backtrack into a finished iteration of a possessive loop, even to reach the minimum.
  if (!lazy && reader.accept('+')) return atomic(repeat(body.kind === 'set' ? body : atomic(body)))
  return repeat(keepsLineBreakWhole(body, min === 0 && max === 1) ? atomic(body) : body)
}

/** `\R` can backtrack from `\r\n` to `\r`, except in a loop that Java treats as deterministic. */
function keepsLineBreakWhole(body: RegexNode, optional: boolean): boolean {
  if (body.kind === 'line-break') return true
  return !optional && isDeterministic(body) && nodesOf(body).some(({ kind }) => kind === 'line-break')
}

function readCounts(reader: Reader, position: number): [min: number, max: number] | undefined {
  if (reader.accept('?')) return [0, 1]
  if (reader.accept('*')) return [0, UNBOUNDED]
  if (reader.accept('+')) return [1, UNBOUNDED]
  if (!reader.accept('{')) return undefined
  if (!/\d/.test(reader.peekRaw())) throw invalid(position, '{ must start a count (write \\{ for a brace)')
  const min = Number(reader.takeWhile(/\d/))
  const max = reader.accept(',') ? Number(reader.takeWhile(/\d/) || UNBOUNDED) : min
  if (!reader.accept('}')) throw invalid(position, 'this count is never closed')
  if (Math.max(min, max) > UNBOUNDED) throw invalid(position, 'this count is too large')
  if (max < min) throw invalid(position, 'the maximum of this count is below its minimum')
  return [min, max]
}
