import type { Secrecy, Secrets } from '../engine/state/secrets.js'
import { maskCredentials } from '../support/credentials.js'
import { inert, inertHtml } from './inert.js'

export type Channel = 'log' | 'summary' | 'output'

const MASK = '***'
/** Keeps a line within GitHub's 4096 characters for an annotation. */
const LONGEST_LINE = 3000
/** A shorter value is masked only as a whole word, and a very short one only where it is quoted. */
const DISTINCTIVE_LENGTH = 8
const WORD_LENGTH = 3

const ENCODINGS: Record<Channel, (text: string) => string> = {
  log: inert,
  summary: (text) => inertHtml(inert(text)),
  output: (text) => JSON.stringify(inert(text)).slice(1, -1),
}

function mask(text: string, value: string): string {
  if (!text.includes(value)) return text
  if (value.length >= DISTINCTIVE_LENGTH) return text.replaceAll(value, MASK)
  const unquoted = text.replaceAll(`'${value}'`, MASK)
  if (value.length < WORD_LENGTH || /^(true|false)$/.test(value)) return unquoted
  const escaped = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  return unquoted.replace(new RegExp(`(?<![A-Za-z0-9])${escaped}(?![A-Za-z0-9])`, 'g'), MASK)
}

/** Makes raw text fit for one channel: secrets withheld, on one line, and of a bounded length. */
export class Redactor {
  private cached = { revision: -1, values: [] as string[] }

  constructor(
    private readonly secrets: Secrets,
    private readonly channel: Channel,
  ) {}

  line(text: string): string {
    if (text.length <= LONGEST_LINE) return inert(this.withhold(text))
    // A cut must not fall inside a secret: known ones all go first, and the cut falls between words.
    const whole = inert(
      this.withhold(
        text,
        this.longestFirst(() => true),
      ),
    )
    if (whole.length <= LONGEST_LINE) return whole
    const kept = whole.slice(0, Math.max(whole.lastIndexOf(' ', LONGEST_LINE), 0))
    return `${kept} … (cut: ${whole.length - kept.length} more characters)`
  }

  lines(text: string): string[] {
    return this.withhold(text)
      .split(/\r\n|\r|\n/)
      .map((line) => inert(line))
  }

  private withhold(text: string, values = this.withheld()): string {
    return maskCredentials(values.reduce(mask, text), () => MASK)
  }

  private withheld(): string[] {
    const { channel } = this
    if (this.cached.revision !== this.secrets.revision) {
      const values = this.longestFirst(
        (value, secrecy) =>
          secrecy === 'credential' ||
          (secrecy === 'environment' && channel !== 'log') ||
          ENCODINGS[channel](value.trim()) !== value.trim(),
      )
      this.cached = { revision: this.secrets.revision, values }
    }
    return this.cached.values
  }

  private longestFirst(isWithheld: (value: string, secrecy: Secrecy) => boolean): string[] {
    const values = [...this.secrets.values].flatMap(([value, secrecy]) =>
      isWithheld(value, secrecy) ? [value] : [],
    )
    // Messages may show a value without the white space around it.
    return [...new Set(values.flatMap((value) => [value, value.trim()]))].sort((a, b) => b.length - a.length)
  }
}
