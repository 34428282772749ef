import { isCredentialName } from '../../support/credential-names.js'
import { credentialsIn } from '../../support/credentials.js'
import { replaceSpans, type Span } from '../../support/spans.js'
import { isPrintable } from '../../support/unprintable.js'
import { Incomplete } from '../model/absent.js'
import { truthOfWord } from '../model/reading.js'
import { RichValue, type Value } from '../model/value.js'
import { isCommonWord, readMarks, occurrencesOf } from './occurrences.js'
import { TextIndex } from './text-index.js'

/**
 * How strictly a value is redacted.
 * - `credential`: never shown.
 * - `environment`: shown in the log and the summary, where the runner masks the value if it is a secret.
 * - `property`: shown only if no escaping is needed, because the runner does not mask an escaped secret.
 */
export type Secrecy = 'credential' | 'environment' | 'property'

export interface Secret {
  value: string
  secrecy: Secrecy
  /** The forms in which the value may appear in a message, such as trimmed or URL-encoded. */
  forms: string[]
  /** The secrets that this secret was derived from. */
  origins: Set<Secret>
}

const RANK: Secrecy[] = ['property', 'environment', 'credential']
/** A shorter credential that the source does not use is not redacted, because most matches would be coincidence. */
const MIN_UNUSED_LENGTH = 6
/** The most characters to search when ruling out pieces of a text as parts of a secret. Beyond this, all are secret. */
const MAX_SEARCHED_CHARACTERS = 1e8
/** A shorter start of a secret gives little away, and would often match by coincidence. */
const MIN_FRAGMENT_LENGTH = 4
const MAX_ORIGINS = 100
/** Matches what fields with credential names hold in reports and manifests: a count, setting, reference or version. */
const NO_CREDENTIAL = /^(\d{1,3}|read|write|none|inherit|\$\{\{[^}]*\}\}|[~^]?\d+\.\d+\.\d+)$/

const isStronger = (a: Secrecy, b: Secrecy): boolean => RANK.indexOf(a) > RANK.indexOf(b)
const isEscapedSomewhere = (value: string): boolean =>
  /["\\&<\t]|##\[|\]\(/.test(value) || !isPrintable(value)

/** A boolean is not a credential, even under a name such as HAS_TOKEN. */
const holdsCredential = (name: string, value: string): boolean =>
  isCredentialName(name) && truthOfWord(value) === undefined

/** Detects a long run of letters that is mixed with digits or keeps changing case, unlike a word or a version. */
const looksLikeKey = (text: string): boolean =>
  (text.match(/[A-Za-z\d]{12,}/g) ?? []).some(
    (run) => (/\d/.test(run) && /\D/.test(run)) || /([a-z][A-Z]{2}.*){2}/.test(run),
  )

function formsOf(given: string, secrecy: Secrecy): string[] {
  const value = readMarks(given).text
  // Messages may show a value without the white space around it.
  const forms = [value, value.trim()]
  if (secrecy !== 'property') forms.push(JSON.stringify(value).slice(1, -1))
  if (secrecy === 'credential') {
    // Evidence may start or end in the middle of a multi-line credential, so each line is redacted separately.
    const lines = value.split(/[\r\n]/).flatMap((line) => (/\w/.test(line) ? line.trim() : []))
    return [...new Set([...forms, ...lines, encodeURIComponent(Buffer.from(value).toString())])].filter(
      Boolean,
    )
  }
  return [...new Set(forms)].filter(Boolean)
}

export const occurrencesOfSecret = ({ forms }: Secret, text: string): Span[] =>
  forms.flatMap((form) => occurrencesOf(form, text))

/** Finds a secret in a value. Unlike in a message, a short secret needs no quotes if it is the whole text. */
function findInValue(secret: Secret, text: string): Span[] {
  return secret.forms.includes(text) ? [[0, text.length]] : occurrencesOfSecret(secret, text)
}

const isIn = (text: string, secret: Secret): boolean => findInValue(secret, text).length > 0

interface Piece {
  text: string
  /** The name of the nearest enclosing field. */
  name: string
  /** The piece is inside a `RichValue`, which may store more than it ever shows. */
  isInternal: boolean
}

/** Collects every text and number in a value. */
function piecesOf(whole: unknown): Piece[] {
  const pieces: Piece[] = []
  const seen = new Set<object>()
  const pending = [{ value: whole, name: '', isInternal: false }]
  for (const { value, name, isInternal } of pending) {
    const plain = value instanceof Incomplete ? value.text : value
    if (typeof plain === 'string' || typeof plain === 'number')
      pieces.push({ text: String(plain), name, isInternal })
    else if (typeof plain === 'object' && plain !== null && !seen.has(plain)) {
      seen.add(plain)
      const keepsName = Array.isArray(plain) || plain instanceof RichValue
      const inside = { isInternal: isInternal || plain instanceof RichValue }
      for (const [key, inner] of Object.entries(plain))
        pending.push({ value: inner, name: keepsName ? name : key, ...inside })
    }
  }
  return pieces
}

/** The values that the evaluation has seen and that reports may have to redact. */
export class Secrets {
  private readonly known = new Map<string, Secret>()
  private readonly fields = new WeakSet<object>()
  private readonly index = new TextIndex<Secret>()

  /** Returns the secrets that occur in the text as substrings. */
  foundIn(text: string): Secret[] {
    return this.index.foundIn(text)
  }

  /** Finds the start of a secret at the very end of a text, as in a log that is still being written. */
  findCutOffAtEnd(text: string): Span[] {
    return [...this.known.values()].flatMap(({ value, secrecy }): Span[] => {
      if (secrecy === 'property' || (secrecy === 'environment' && !looksLikeKey(value))) return []
      const head = value.slice(0, MIN_FRAGMENT_LENGTH)
      let start = text.indexOf(head, text.length - value.length + 1)
      while (start >= 0 && !value.startsWith(text.slice(start))) start = text.indexOf(head, start + 1)
      return start < 0 ? [] : [[start, text.length]]
    })
  }

  /** Registers a secret. A value that is registered more than once keeps its strongest secrecy. */
  add(value: string, secrecy: Secrecy, origins: Secret[] = []): void {
    if (value.trim() === '' || (secrecy === 'property' && !isEscapedSomewhere(value))) return
    const secret = this.known.get(value) ?? { value, secrecy, forms: [], origins: new Set() }
    if (!this.known.has(value) || isStronger(secrecy, secret.secrecy)) {
      this.known.set(value, Object.assign(secret, { secrecy, forms: formsOf(value, secrecy) }))
      for (const form of secret.forms) this.index.add(form, secret)
    }
    for (const origin of origins) secret.origins.add(origin)
  }

  /** Registers a variable or a property that the source has read. */
  addNamed(name: string, value: string, otherwise: Secrecy): void {
    this.add(value, holdsCredential(name, value) ? 'credential' : otherwise)
  }

  addVariable(name: string, value: string): void {
    // The password in a variable such as DATABASE_URL must stay secret after the URL is parsed.
    if (!this.known.has(value))
      for (const span of credentialsIn(value)) this.addUnused(value.slice(...span).replace(/^[^:]*:/, ''))
    this.addNamed(name, value, 'environment')
  }

  /** Registers a field that the source has read from a data file or the event, if its name suggests a credential. */
  addField(name: string, value: Value): void {
    if (!isCredentialName(name) || this.fields.has(value as object)) return
    if (typeof value === 'object') this.fields.add(value)
    // Only the JSON form of an XML element includes all its content.
    for (const { text } of piecesOf(value instanceof RichValue ? value.toJSON() : value))
      if (truthOfWord(text) === undefined && !NO_CREDENTIAL.test(text)) this.add(text, 'credential')
  }

  /** Registers a credential that the source may never read, but that a program or a server could still print. */
  addUnread(name: string, value: unknown): void {
    if (typeof value === 'string' && holdsCredential(name, value)) this.addUnused(value)
  }

  /**
   * Registers the pieces of `result`, which was derived from `text`, if they may be fragments of a secret in
   * `text`. A secret that is still whole in `result` needs nothing more.
   */
  addPiecesOf(text: string, result: unknown): void {
    const held = this.foundIn(text).filter((secret) => isIn(text, secret))
    if (held.length === 0) return
    const pieces = piecesOf(result)
    const shown = pieces.flatMap((piece) => (piece.isInternal ? [] : piece.text))
    const whole = new Set(
      shown.flatMap((piece) => this.foundIn(piece).filter((secret) => isIn(piece, secret))),
    )
    const lost = held.filter((secret) => !whole.has(secret))
    const secrecy = RANK.findLast((rank) => lost.some((secret) => secret.secrecy === rank))
    if (!secrecy) return
    // The earliest origins come first, so that the limit does not drop them.
    const origins = [...new Set([...lost.flatMap((secret) => [...secret.origins]), ...lost])].slice(
      0,
      MAX_ORIGINS,
    )
    const places = lost.flatMap((secret) => findInValue(secret, text))
    const rest =
      pieces.length * text.length < MAX_SEARCHED_CHARACTERS ? replaceSpans(text, places, () => '\0') : ''
    for (const { name, text: piece } of pieces) {
      if (rest.includes(piece)) continue
      // The runner does not mask fragments of a secret, so a fragment that may be a credential is redacted here.
      const isSuspect = holdsCredential(name, piece) || (secrecy === 'environment' && looksLikeKey(piece))
      this.add(piece, isSuspect ? 'credential' : secrecy, origins)
    }
  }

  /**
   * Finds where a message shows a variable's value that occurs in `textsRead`, or a value that was derived from
   * one.
   */
  usesIn(message: string, textsRead: () => readonly string[] | 'any'): Span[] {
    const isUsed = (secret: Secret): boolean => {
      const read = textsRead()
      return (
        read === 'any' || [...secret.origins, secret].some((each) => read.some((text) => isIn(text, each)))
      )
    }
    return this.foundIn(message)
      .filter((secret) => secret.secrecy === 'environment' && isUsed(secret))
      .flatMap((secret) => occurrencesOfSecret(secret, message))
  }

  private addUnused(value: string): void {
    if (value.length >= MIN_UNUSED_LENGTH && !isCommonWord(value)) this.add(value, 'credential')
  }
}
