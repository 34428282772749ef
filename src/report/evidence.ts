import { stripVTControlCharacters } from 'node:util'
import type { Explanation } from '../engine/model/explanation.js'
import type { Check } from '../engine/model/raw-report.js'
import type { Evidence as RawEvidence } from '../support/errors.js'
import { LOG_TAIL_LENGTH } from '../support/limits.js'
import { plural } from '../support/wording.js'
import { foldRepeats } from './fold.js'
import { takeWhileFits } from './take-while-fits.js'
import type { Redactor } from './redact.js'
import type { Evidence } from './types.js'

const MAX_TEXTS = 5
const MAX_LINES = 20
const MAX_CHARACTERS = 6000
const LONGEST_LINE = 2000
/** Only this much of a long text is split into lines. */
const WINDOW = 100_000

const LINE_END = /\r\n|\r|\n/

const toDisplayLine = (line: string): string =>
  line.length > LONGEST_LINE
    ? `(a line of more than ${plural(LONGEST_LINE, 'character')})`
    : stripVTControlCharacters(line)

/** Selects whole lines only, because a partial line could contain part of a secret, which the runner would not mask. */
function wholeLines({ text, keep }: RawEvidence): { lines: string[]; cut: boolean } {
  const whole = text.trimEnd()
  const window = keep === 'start' ? WINDOW : LOG_TAIL_LENGTH
  const fromKeptEnd =
    keep === 'start' ? whole.slice(0, window).split(LINE_END) : whole.slice(-window).split(LINE_END).reverse()
  const isWindowed = whole.length > window
  if (isWindowed && fromKeptEnd.length > 1) fromKeptEnd.pop()
  const readable = fromKeptEnd.map(toDisplayLine)
  const all = keep === 'end' && readable.length > MAX_LINES ? foldRepeats(readable) : readable
  const lines = takeWhileFits(all.slice(0, MAX_LINES), MAX_CHARACTERS, (line) => line.length)
  return {
    lines: keep === 'start' ? lines : lines.reverse(),
    cut: isWindowed || lines.length < all.length,
  }
}

/** Deduplicates, truncates and redacts the evidence. */
export function showEvidence(all: readonly RawEvidence[], redactor: Redactor): Evidence[] | undefined {
  const shown: RawEvidence[] = []
  for (const each of all) {
    const isNew = !shown.some(({ title, text }) => title === each.title && text === each.text)
    if (shown.length < MAX_TEXTS && isNew && /\S/.test(each.text)) shown.push(each)
  }
  if (shown.length === 0) return undefined
  return shown.map((each) => {
    const { lines, cut } = wholeLines(each)
    const kept = redactor.lines(lines.join('\n'), each.keep === 'end' && /\S/.test(each.text.slice(-1)))
    const gap = cut ? ['…'] : []
    return {
      title: redactor.line(each.title),
      lines: each.keep === 'start' ? [...kept, ...gap] : [...gap, ...kept],
    }
  })
}

/**
 * Collects the evidence of a condition and of the children with the same result. If there are none, as under `not`,
 * all children count.
 */
function collectEvidence({ result, evidence = [], children }: Explanation): RawEvidence[] {
  const alike = children.filter((child) => child.result === result)
  return [...evidence, ...(alike.length > 0 ? alike : children).flatMap(collectEvidence)]
}

/** Returns the evidence of a check that did not pass. */
export const evidenceOf = ({ result, explanation, error }: Check): RawEvidence[] =>
  result === 'true' ? [] : [...(error?.evidence ?? []), ...(explanation ? collectEvidence(explanation) : [])]
