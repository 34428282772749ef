import { type Secret, type Secrets, occurrencesOfSecret } from '../engine/state/secrets.js'
import { readMarks } from '../engine/state/occurrences.js'
import { credentialsIn } from '../support/credentials.js'
import { replaceSpans, type Span } from '../support/spans.js'
import { escapeLine, escapeHtml } from './escape.js'

export type Channel = 'log' | 'summary' | 'output'

const MASK = '***'
/** Keeps a line within GitHub's 4096 characters for an annotation. */
const LONGEST_LINE = 3000

const ENCODINGS: Record<Channel, (text: string) => string> = {
  log: escapeLine,
  summary: (text) => escapeHtml(escapeLine(text)),
  output: (text) => JSON.stringify(escapeLine(text)).slice(1, -1),
}

export const masked = (text: string, spans: Span[]): string => replaceSpans(text, spans, () => MASK)

/** Prepares raw text for one channel: it masks secrets, escapes the text to one line and limits its length. */
export class Redactor {
  constructor(
    private readonly secrets: Secrets,
    private readonly channel: Channel,
  ) {}

  line(marked: string): string {
    const { text, hidden } = this.read(marked)
    const shown = escapeLine(masked(text, hidden))
    if (shown.length <= LONGEST_LINE) return shown
    // Truncation must not split a secret, so all known secrets are masked first and the cut is made between words.
    const whole = escapeLine(masked(text, [...hidden, ...this.findOccurrences(text, () => true)]))
    if (whole.length <= LONGEST_LINE) return whole
    const kept = whole.slice(0, Math.max(whole.lastIndexOf(' ', LONGEST_LINE), 0))
    return `${kept} … (cut: ${whole.length - kept.length} more characters)`
  }

  /** `mayBeCutOff` says that the last line is unfinished, and so may end in the middle of a secret. */
  lines(marked: string, mayBeCutOff = false): string[] {
    const { text, hidden } = this.read(marked)
    return masked(text, mayBeCutOff ? [...hidden, ...this.secrets.findCutOffAtEnd(text)] : hidden)
      .split(/\r\n|\r|\n/)
      .map(escapeLine)
  }

  /** Finds the spans that this channel must mask in any text, including the source itself. */
  secretsIn(text: string): Span[] {
    const mustMask = ({ value, secrecy }: Secret): boolean =>
      secrecy === 'credential' || ENCODINGS[this.channel](value.trim()) !== value.trim()
    return [...credentialsIn(text), ...this.findOccurrences(text, mustMask)]
  }

  private read(marked: string): { text: string; hidden: Span[] } {
    const { text, used, unrelated } = readMarks(marked)
    if (this.channel !== 'output') return { text, hidden: this.secretsIn(text) }
    // In text that no condition has marked, any match of a variable's value may be a real use.
    const possible = this.findOccurrences(text, ({ secrecy }) => secrecy === 'environment').filter(
      ([start, end]) => !unrelated.some(([from, to]) => from <= start && end <= to),
    )
    return { text, hidden: [...this.secretsIn(text), ...used, ...possible] }
  }

  private findOccurrences(text: string, isWanted: (secret: Secret) => boolean): Span[] {
    return this.secrets
      .foundIn(text)
      .filter(isWanted)
      .flatMap((secret) => occurrencesOfSecret(secret, text))
  }
}
