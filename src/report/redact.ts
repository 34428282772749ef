import { type Secret, type Secrets, occurrencesOfSecret } from '../engine/state/secrets.js'
import { readMarks } from '../engine/state/occurrences.js'
import { credentialsIn } from '../support/credentials.js'
import { replaceSpans, type Span } from '../support/spans.js'
import { inert, inertHtml } from './inert.js'

export type Channel = 'log' | 'summary' | 'output'

const MASK = '***'
/** Keeps a line within GitHub's 4096 characters for an annotation. */
const LONGEST_LINE = 3000

const ENCODINGS: Record<Channel, (text: string) => string> = {
  log: inert,
  summary: (text) => inertHtml(inert(text)),
  output: (text) => JSON.stringify(inert(text)).slice(1, -1),
}

export const masked = (text: string, spans: Span[]): string => replaceSpans(text, spans, () => MASK)

/** Makes raw text fit for one channel: secrets withheld, on one line, and of a bounded length. */
export class Redactor {
  constructor(
    private readonly secrets: Secrets,
    private readonly channel: Channel,
  ) {}

  line(marked: string): string {
    const { text, hidden } = this.read(marked)
    const shown = inert(masked(text, hidden))
    if (shown.length <= LONGEST_LINE) return shown
    // A cut must not fall inside a secret: known ones all go first, and the cut falls between words.
    const whole = inert(masked(text, [...hidden, ...this.sightings(text, () => true)]))
    if (whole.length <= LONGEST_LINE) return whole
    const kept = whole.slice(0, Math.max(whole.lastIndexOf(' ', LONGEST_LINE), 0))
    return `${kept} … (cut: ${whole.length - kept.length} more characters)`
  }

  lines(marked: string): string[] {
    const { text, hidden } = this.read(marked)
    return masked(text, hidden)
      .split(/\r\n|\r|\n/)
      .map(inert)
  }

  /** What this channel must withhold of any text, the source's own included. */
  secretsIn(text: string): Span[] {
    const isWithheld = ({ value, secrecy }: Secret): boolean =>
      secrecy === 'credential' || ENCODINGS[this.channel](value.trim()) !== value.trim()
    return [...credentialsIn(text), ...this.sightings(text, isWithheld)]
  }

  private read(marked: string): { text: string; hidden: Span[] } {
    const { text, used, unrelated } = readMarks(marked)
    if (this.channel !== 'output') return { text, hidden: this.secretsIn(text) }
    // Where no condition has said what it used, any variable's value may stand.
    const possible = this.sightings(text, ({ secrecy }) => secrecy === 'environment').filter(
      ([start, end]) => !unrelated.some(([from, to]) => from <= start && end <= to),
    )
    return { text, hidden: [...this.secretsIn(text), ...used, ...possible] }
  }

  private sightings(text: string, isWanted: (secret: Secret) => boolean): Span[] {
    return this.secrets
      .foundIn(text)
      .filter(isWanted)
      .flatMap((secret) => occurrencesOfSecret(secret, text))
  }
}
