import { Absent } from '../../engine/model/absent.js'
import type { ReasonNote } from '../../engine/model/explanation.js'
import type { Value } from '../../engine/model/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { labelOfValue } from '../../syntax/tree.js'

/** Cites the note, and returns the value that was found or else an absent value. */
export function withNote(found: Value | undefined, citation: ReasonNote, context: Context): Value {
  const { element } = context
  context.addNote(citation)
  return found ?? new Absent({ asked: labelOfValue(element), from: 'result', at: element.at })
}
