// Finds a value in a message, and marks which occurrences come from using the value and which are coincidence.
import { replaceSpans, type Span } from '../../support/spans.js'

/** A plain word or number that is shorter than this also occurs inside other words by chance. */
const DISTINCTIVE_LENGTH = 8
const DISTINCTIVE_MIXTURE_LENGTH = 5
const WORD_LENGTH = 3
const PLAIN = /^([a-z]+|[\d.]+)$/i
/** These words occur in ordinary messages, and are also the passwords of test databases. */
const COMMON_WORD = /^(true|false|password|postgres(ql)?|mysql|mariadb|redis)$/

export const isCommonWord = (value: string): boolean => COMMON_WORD.test(value)

function isRealOccurrence(value: string, before: string, after: string): boolean {
  if (value.length < WORD_LENGTH || isCommonWord(value)) return before === after && /['"]/.test(before)
  const isDistinctive = value.length >= (PLAIN.test(value) ? DISTINCTIVE_LENGTH : DISTINCTIVE_MIXTURE_LENGTH)
  return isDistinctive || !/[A-Za-z\d]/.test(before + after)
}

/**
 * Finds a value in a text. A short value counts only as a whole word, and a very short or common one only in
 * quotes.
 */
export function occurrencesOf(value: string, text: string): Span[] {
  const spans: Span[] = []
  for (let start = text.indexOf(value); start >= 0;) {
    const end = start + value.length
    const counts = isRealOccurrence(value, text.charAt(start - 1), text.charAt(end))
    if (counts) spans.push([start, end])
    start = text.indexOf(value, counts ? end : start + 1)
  }
  return spans
}

// Reasons are concatenated and reworded as plain strings, so the marks are embedded in them as Unicode noncharacters.
const [UNRELATED, USED, END] = ['\ufdd0', '\ufdd1', '\ufdd2']
const SEGMENT = /([\ufdd0\ufdd1])([^\ufdd0-\ufdd2]*)\ufdd2|[^\ufdd0-\ufdd2]+/g

/**
 * Marks the spans where variables' values were used, and marks the rest as unrelated to any variable. Text that is
 * already marked is left alone. The redactor removes the marks.
 */
export function markUses(text: string, usesIn: (segment: string) => Span[] = () => []): string {
  return text.replace(SEGMENT, (segment, mark?: string) =>
    mark
      ? segment
      : UNRELATED +
        replaceSpans(segment, usesIn(segment), (used) => END + USED + used + END + UNRELATED) +
        END,
  )
}

export function readMarks(marked: string): { text: string; used: Span[]; unrelated: Span[] } {
  const read = { text: '', used: [] as Span[], unrelated: [] as Span[] }
  for (const [segment, mark, inner = segment] of marked.matchAll(SEGMENT)) {
    const span = [read.text.length, (read.text += inner).length] as const
    if (mark) read[mark === USED ? 'used' : 'unrelated'].push(span)
  }
  return read
}
