import type { Value } from '../../../engine/answers/value.js'
import { messageOf } from '../../../support/errors.js'
import { placeOf } from '../../../support/position.js'
import { describeCharacter, typingSlipAt } from '../../../syntax/typing-slips.js'

const positionIn = (error: unknown): number | undefined => {
  const position = / JSON at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(messageOf(error))?.[1]
  return position === undefined ? undefined : Number(position)
}

/** Whether the text could still become JSON if more were added. */
function isValidStart(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch (error) {
    return messageOf(error).startsWith('Unexpected end') || (positionIn(error) ?? -1) >= text.length
  }
}

/** V8 gives no position for an unexpected token, only a piece of the content, which must not be shown. */
function findFault(text: string): number {
  let low = 0
  for (let high = text.length; low < high;) {
    const middle = Math.ceil((low + high) / 2)
    if (isValidStart(text.slice(0, middle))) low = middle
    else high = middle - 1
  }
  return low
}

export function parseJson(text: string): Value {
  try {
    return (JSON.parse(text) as Value | null) ?? ''
  } catch (error) {
    if (text.trim() === '') throw new Error('it is empty', { cause: error })
    const offset = positionIn(error) ?? findFault(text)
    const { line, column } = placeOf({ source: { text }, offset })
    const found =
      offset >= text.length ? 'it ends too early' : `unexpected ${describeCharacter(text, offset)}`
    const slip = typingSlipAt(text, offset)
    throw new Error(`line ${line}, column ${column}: ${slip ?? found}`, { cause: error })
  }
}
