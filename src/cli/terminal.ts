import { type Output, stderr } from '../shell/output.js'
import { MARKS, problemLines } from '../report/log.js'
import type { SourceProblem } from '../report/types.js'
import type { ProgressSink } from '../report/progress.js'

const CLEAR_LINE = '\r\x1b[2K'
const NO_WRAP = '\x1b[?7l'
const WRAP = '\x1b[?7h'
const COLOURS: Record<string, number> = {
  [MARKS.true]: 32,
  [MARKS.false]: 31,
  [MARKS.error]: 31,
  [MARKS.advisory]: 33,
  error: 31,
  warning: 33,
}

const isTerminal = (output: Output): boolean => output.isTerminal && process.env.TERM !== 'dumb'

const painter =
  (output: Output) =>
  (word: string): string =>
    COLOURS[word] && isTerminal(output) && !process.env.NO_COLOR
      ? `\x1b[${COLOURS[word]}m${word}\x1b[0m`
      : word

export const writeTree = (output: Output, lines: string[]): void =>
  output.writeLines(lines.map((line) => line.replace(/\S/, painter(output))))

export const writeProblems = (output: Output, problems: SourceProblem[]): void =>
  output.writeLines(problemLines(problems, painter(output)))

/** Progress goes to standard error. On a terminal, it is one line that is redrawn. */
export function progressSink(): ProgressSink {
  if (!isTerminal(stderr)) return { line: (text) => stderr.writeLines([text]) }
  return {
    line: (text) => stderr.writeLines([CLEAR_LINE + text]),
    live: (text) => stderr.write(CLEAR_LINE + (text && NO_WRAP + text + WRAP)),
  }
}
