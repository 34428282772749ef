import { type Output, stderr } from '../shell/output.js'
import { MARKS } from '../report/log.js'
import type { ProgressSink } from '../report/progress.js'

const CLEAR_LINE = '\r\x1b[2K'
const NO_WRAP = '\x1b[?7l'
const WRAP = '\x1b[?7h'
const COLOURS: Record<string, number> = {
  [MARKS.true]: 32,
  [MARKS.false]: 31,
  [MARKS.error]: 31,
  [MARKS.advisory]: 33,
}

const isTerminal = (output: Output): boolean => output.isTerminal && process.env.TERM !== 'dumb'

export function writeTree(output: Output, lines: string[]): void {
  const paint = (mark: string): string => (COLOURS[mark] ? `\x1b[${COLOURS[mark]}m${mark}\x1b[0m` : mark)
  const inColour = isTerminal(output) && !process.env.NO_COLOR
  output.writeLines(inColour ? lines.map((line) => line.replace(/\S/, paint)) : lines)
}

/** Progress goes to standard error; on a terminal, as one line that is drawn again and again. */
export function progressSink(): ProgressSink {
  if (!isTerminal(stderr)) return { line: (text) => stderr.writeLines([text]) }
  return {
    line: (text) => stderr.writeLines([CLEAR_LINE + text]),
    live: (text) => stderr.write(CLEAR_LINE + (text && NO_WRAP + text + WRAP)),
  }
}
