import { foldCharacter, foldRange } from './case-folding.js'
import { type CharSet, codeOf, complement, intersection, union } from './char-set.js'
import { invalid, unsupported } from './errors.js'
import { readEscape } from './escapes.js'
import { posixClassNamed } from './properties.js'
import type { Reader } from './reader.js'

const VERTICAL_TAB = 0x0b

/** Reads a class after its `[`. Since Java 9, `^` negates all of it, nested classes and `&&` included. */
export function readClass(reader: Reader, position: number): CharSet {
  const negated = reader.peekRaw() === '^' && reader.accept('^')
  const operands: CharSet[] = []
  let members: CharSet[] = []
  let startsNested = false
  let hasPlainMember = false
  // A `]` that comes first is a member.
  while ((members.length === 0 && operands.length === 0) || !reader.accept(']')) {
    const here = reader.position
    if (reader.peek() === '') throw invalid(position, 'this [ is never closed')
    if (reader.peek() === '&' && acceptIntersection(reader, operands.length > 0)) {
      if (members.length === 0 || /[\]&]/.test(reader.peek())) {
        throw unsupported(here, '&& with nothing on one side')
      }
      // Java reads `[a&&[b]c&&d]` as `[a&&[[b][c&&d]]]`.
      if (startsNested && hasPlainMember)
        throw unsupported(here, 'a second && after a mix of […] and characters')
      operands.push(union(members))
      members = []
      startsNested = reader.peek() === '['
      hasPlainMember = false
    } else if (reader.accept('[')) {
      members.push(readPosixClass(reader, here) ?? reader.nested(here, () => readClass(reader, here)))
    } else {
      members.push(readMember(reader))
      hasPlainMember = true
    }
  }
  const set = intersection([...operands, union(members)])
  return negated ? complement(set) : set
}

/** Reads the rest of `[:digit:]` or `[:^digit:]`. */
function readPosixClass(reader: Reader, position: number): CharSet | undefined {
  if (!reader.knowsPosixClasses) return undefined
  return reader.tryRead(() => {
    if (!reader.accept(':')) return undefined
    const negated = reader.accept('^')
    const name = reader.takeWhile(/[a-z]/i)
    if (name === '' || !reader.accept(':') || !reader.accept(']')) return undefined
    const set = posixClassNamed(name, reader.flags.has('i'), reader.flags.has('U'))
    if (!set) throw invalid(position, `there is no POSIX class [:${name}:]`)
    return negated ? complement(set) : set
  })
}

function acceptIntersection(reader: Reader, afterAnother: boolean): boolean {
  const { position } = reader
  if (reader.tryRead(() => (reader.accept('&') && reader.accept('&')) || undefined)) return true
  // In these two cases Java drops the `&`, or the intersection before it.
  if (afterAnother && reader.peekRaw(-1) === ']') throw unsupported(position, 'a single & after &&[…]')
  if (reader.flags.has('x') && (afterAnother || /[ \t-\r#]/.test(reader.peekRaw(1)))) {
    throw unsupported(position, 'a single & in a class under (?x)')
  }
  return false
}

function readMember(reader: Reader): CharSet {
  const { position } = reader
  const first = readCharacter(reader, reader.peekRaw(2) === '-')
  if (typeof first !== 'number') return first
  if (reader.peek() !== '-' || /[[\]]/.test(reader.peekRaw(1))) return foldCharacter(first, reader.folding)
  reader.take()
  if (reader.peek() === '') throw invalid(position, 'this range and its class are never closed')
  const last = readCharacter(reader, true)
  if (typeof last !== 'number') throw invalid(position, 'a range must end in a single character')
  if (last < first) throw invalid(position, 'this range runs backwards')
  return foldRange(first, last, reader.folding)
}

function readCharacter(reader: Reader, inRange: boolean): number | CharSet {
  const { position } = reader
  const character = reader.take()
  if (character !== '\\') return codeOf(character)
  // `\v` was one character before Java 8, and still is at either end of a range.
  if (inRange && reader.peekRaw() === 'v' && reader.accept('v')) return VERTICAL_TAB
  return readEscape(reader, position)
}
