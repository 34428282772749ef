// Reads a workflow that is being typed, and so may not be valid YAML.
import { GateError } from '../support/errors.js'
import { placeOf, type Source } from '../support/position.js'
import { gatesOf, readWorkflow, type Workflow } from '../workflows/gates.js'

const MAX_SKIPPED_LINES = 8

/** Saves parsing large YAML files that have no steps, such as lockfiles. */
export const mayHoldGate = ({ text }: Source): boolean => /\buses["']?\s*:/.test(text)

/** The workflow, or the offset of its first syntax error. */
function tryToRead(source: Source): Workflow | number {
  try {
    return readWorkflow(source)
  } catch (error) {
    if (error instanceof GateError && error.at) return error.at.offset
    throw error
  }
}

function lineAround(text: string, offset: number): [start: number, end: number] {
  const start = text.slice(0, offset).lastIndexOf('\n') + 1
  return [start, `${text}\n`.indexOf('\n', start)]
}

/** Blanks one line. A key that still lacks its colon is noticed only on a later line, so that key goes first. */
function withoutBrokenLine(text: string, errorAt: number): string {
  const [errorLine] = lineAround(text, errorAt)
  const [above, aboveEnd] = lineAround(text, text.slice(0, errorLine).trimEnd().length)
  const isBareKey = /^[\s-]*[\w-]+\s*$/.test(text.slice(above, aboveEnd))
  const [start, end] = lineAround(text, isBareKey ? above : errorLine)
  return text.slice(0, start) + ' '.repeat(end - start) + text.slice(end)
}

/**
 * The first of these repairs that can be parsed: none, a closing quote at `offset`, skipping broken lines,
 * and dropping all that follows `offset`. Every line keeps its number.
 */
export function readHalfTyped(source: Source, offset: number): Workflow | undefined {
  const before = source.text.slice(0, offset)
  const [, lineEnd] = lineAround(source.text, offset)
  let [text, found] = [source.text, tryToRead(source)]
  if (typeof found !== 'number') return found
  const closed = (rest: string): Workflow | undefined => {
    for (const quote of ['', '"', "'"]) {
      const workflow = tryToRead({ ...source, text: before + quote + rest })
      if (typeof workflow !== 'number') return workflow
    }
    return undefined
  }
  const withQuote = closed(source.text.slice(lineEnd))
  if (withQuote) return withQuote
  for (let skipped = 0; typeof found === 'number' && skipped < MAX_SKIPPED_LINES; skipped++) {
    text = withoutBrokenLine(text, found)
    // The line of the cursor itself is no use once it is blank.
    if (text[offset - 1] !== before.at(-1)) break
    found = tryToRead({ ...source, text })
  }
  return typeof found === 'number' ? closed('') : found
}

/** Whether a syntax error lies in a step that uses antgate, going by the YAML above its line. */
export function isInGateStep(source: Source, offset: number, root: string): boolean {
  const [start] = lineAround(source.text, offset)
  const above = readHalfTyped({ ...source, text: source.text.slice(0, start) }, start)
  const step = above && gatesOf(above, root).at(-1)
  if (!step) return false
  const { column } = placeOf(step.node.at)
  const lines = source.text.slice(step.node.at.offset, offset + 1).split('\n')
  return lines.slice(1).every((line) => /^\s*(#|$)/.test(line) || line.search(/\S/) >= column - 1)
}
