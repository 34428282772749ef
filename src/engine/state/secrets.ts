import { isCredentialName } from '../../support/credential-names.js'
import { credentialsIn } from '../../support/credentials.js'
import { replaceSpans, type Span } from '../../support/spans.js'
import { isPrintable } from '../../support/unprintable.js'
import { Incomplete } from '../model/absent.js'
import { truthOfWord } from '../model/reading.js'
import { RichValue, type Value } from '../model/value.js'
import { isEverydayWord, readMarks, occurrencesOf } from './occurrences.js'
import { TextIndex } from './text-index.js'

/**
 * - `credential`: shown nowhere.
 * - `environment`: shown in the log and the summary, where the runner masks it if it is a secret.
 * - `property`: shown only where it needs no escaping, which would hide it from the runner's masking.
 */
export type Secrecy = 'credential' | 'environment' | 'property'

export interface Secret {
  value: string
  secrecy: Secrecy
  /** The ways in which a message may spell it. */
  forms: string[]
  /** The secrets that it was made from. */
  origins: Set<Secret>
}

const RANK: Secrecy[] = ['property', 'environment', 'credential']
/** Below this length, a credential that the source does not use matches by chance more often than not. */
const SHORTEST_UNUSED = 6
/** Characters to search through, at most, to clear the pieces of a text that only holds a secret. */
const MOST_SEARCHING = 1e8
const MOST_ORIGINS = 100
/** What fields of such names hold in reports, workflows and manifests: a count, a setting, a reference, a version. */
const NO_CREDENTIAL = /^(\d{1,3}|read|write|none|inherit|\$\{\{[^}]*\}\}|[~^]?\d+\.\d+\.\d+)$/

const isStronger = (a: Secrecy, b: Secrecy): boolean => RANK.indexOf(a) > RANK.indexOf(b)
const isEscapedSomewhere = (value: string): boolean =>
  /["\\&<\t]|##\[|\]\(/.test(value) || !isPrintable(value)

/** HAS_TOKEN=true holds no token. */
const holdsCredential = (name: string, value: string): boolean =>
  isCredentialName(name) && truthOfWord(value) === undefined

/** A long run of letters that mixes with digits, or keeps changing case, as no word or version does. */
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
    // Evidence may start or end in the midst of one that has several lines.
    const lines = value.split(/[\r\n]/).flatMap((line) => (/\w/.test(line) ? line.trim() : []))
    return [...new Set([...forms, ...lines, encodeURIComponent(Buffer.from(value).toString())])].filter(
      Boolean,
    )
  }
  return [...new Set(forms)].filter(Boolean)
}

export const occurrencesOfSecret = ({ forms }: Secret, text: string): Span[] =>
  forms.flatMap((form) => occurrencesOf(form, text))

/** As a value, and not in a message, a text needs no quotes around a short secret. */
function placesOf(secret: Secret, text: string): Span[] {
  return secret.forms.includes(text) ? [[0, text.length]] : occurrencesOfSecret(secret, text)
}

const isIn = (text: string, secret: Secret): boolean => placesOf(secret, text).length > 0

interface Piece {
  text: string
  /** The name of the nearest field around it. */
  name: string
  /** It lies inside a rich value, which may keep more than it ever shows. */
  isInternal: boolean
}

/** Every text and number in a value. */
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

/** The values that evaluation has seen and that reports must treat with care. */
export class Secrets {
  private readonly known = new Map<string, Secret>()
  private readonly fields = new WeakSet<object>()
  private readonly index = new TextIndex<Secret>()

  /** Those that a text has the letters of. */
  foundIn(text: string): Secret[] {
    return this.index.foundIn(text)
  }

  /** The strongest secrecy that a value is given is the one it keeps. */
  add(value: string, secrecy: Secrecy, origins: Secret[] = []): void {
    if (value.trim() === '' || (secrecy === 'property' && !isEscapedSomewhere(value))) return
    const secret = this.known.get(value) ?? { value, secrecy, forms: [], origins: new Set() }
    if (!this.known.has(value) || isStronger(secrecy, secret.secrecy)) {
      this.known.set(value, Object.assign(secret, { secrecy, forms: formsOf(value, secrecy) }))
      for (const form of secret.forms) this.index.add(form, secret)
    }
    for (const origin of origins) secret.origins.add(origin)
  }

  /** A variable or a property that the source has read. */
  addNamed(name: string, value: string, otherwise: Secrecy): void {
    this.add(value, holdsCredential(name, value) ? 'credential' : otherwise)
  }

  addVariable(name: string, value: string): void {
    // The password in DATABASE_URL stays one when the URL is taken apart.
    if (!this.known.has(value))
      for (const span of credentialsIn(value)) this.addUnused(value.slice(...span).replace(/^[^:]*:/, ''))
    this.addNamed(name, value, 'environment')
  }

  /** A field that the source has read, of a data file or of the event. */
  addField(name: string, value: Value): void {
    if (!isCredentialName(name) || this.fields.has(value as object)) return
    if (typeof value === 'object') this.fields.add(value)
    // An XML element shows all that it holds only as JSON.
    for (const { text } of piecesOf(value instanceof RichValue ? value.toJSON() : value))
      if (truthOfWord(text) === undefined && !NO_CREDENTIAL.test(text)) this.add(text, 'credential')
  }

  /** One that the source may never read, but that a program or a server can still print. */
  addUnread(name: string, value: unknown): void {
    if (typeof value === 'string' && holdsCredential(name, value)) this.addUnused(value)
  }

  /** `result` was made from `text`, so its pieces are as secret as what that holds and they no longer show whole. */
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
    // Ancestors come first, and are the ones that must be kept.
    const origins = [...new Set([...lost.flatMap((secret) => [...secret.origins]), ...lost])].slice(
      0,
      MOST_ORIGINS,
    )
    const places = lost.flatMap((secret) => placesOf(secret, text))
    const rest = pieces.length * text.length < MOST_SEARCHING ? replaceSpans(text, places, () => '\0') : ''
    for (const { name, text: piece } of pieces) {
      if (rest.includes(piece)) continue
      // The runner masks no piece of a secret, so one that may be a credential is not left to it.
      const isSuspect = holdsCredential(name, piece) || (secrecy === 'environment' && looksLikeKey(piece))
      this.add(piece, isSuspect ? 'credential' : secrecy, origins)
    }
  }

  /** Where a message shows variables' values that these texts hold, or anything that was made from those. */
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
    if (value.length >= SHORTEST_UNUSED && !isEverydayWord(value)) this.add(value, 'credential')
  }
}
