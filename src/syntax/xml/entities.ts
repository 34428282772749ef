import { formatMebibytes, MAX_DEPTH, MAX_EXPANSION_LENGTH } from '../../support/limits.js'
import { replaceFlat } from '../../support/replace-flat.js'
import { type Cursor, NAME_PATTERN } from './cursor.js'

const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }))
const REFERENCE = new RegExp(`&(?:(#x[0-9a-fA-F]+|#[0-9]+|${NAME_PATTERN});)?`, 'gu')
export const FORBIDDEN_CHARACTER = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u

type Fail = (message: string) => never

function characterOf(reference: string): string | undefined {
  const point = Number(`0${reference.slice(1)}`)
  const character = point <= 0x10ffff ? String.fromCodePoint(point) : '\0'
  return FORBIDDEN_CHARACTER.test(character) ? undefined : character
}

/** The entities that a document declares. References are checked and measured before any is expanded. */
export class Entities {
  /** `undefined` marks an external entity. */
  private readonly declared = new Map<string, string | undefined>()
  private readonly sizes = new Map<string, number>()
  private readonly inlined = new Map<string, string>()
  private expandedLength = 0

  constructor(private readonly allowsAnyCharacter = false) {}

  declare(name: string, value: string | undefined): void {
    const replacement = value?.replace(REFERENCE, (whole, inner?: string) =>
      inner?.startsWith('#') ? (characterOf(inner) ?? whole) : whole,
    )
    if (!this.declared.has(name) && !PREDEFINED.has(name)) this.declared.set(name, replacement)
  }

  /** Checks each reference in `raw`, which starts at `offset` of the cursor's text. */
  check(raw: string, cursor: Cursor, offset: number): void {
    if (!raw.includes('&')) return
    for (const match of raw.matchAll(REFERENCE)) {
      const fail: Fail = (message) => cursor.fail(message, offset + match.index)
      this.expandedLength += this.sizeOf(match[1], [], fail)
      if (this.expandedLength > MAX_EXPANSION_LENGTH) {
        fail(`the entities expand to more than the limit of ${formatMebibytes(MAX_EXPANSION_LENGTH)}`)
      }
    }
  }

  private sizeOf(name: string | undefined, within: string[], fail: Fail): number {
    if (name === undefined) fail('a plain & must be written &amp; in XML')
    if (name.startsWith('#'))
      return this.allowsAnyCharacter || characterOf(name)
        ? 0
        : fail(`&${name}; is not a character that XML allows`)
    if (PREDEFINED.has(name)) return 0
    if (!this.declared.has(name)) {
      fail(
        `the entity &${name}; is not declared; XML knows only &lt; &gt; &amp; &quot; &apos; and numbers like &#160;`,
      )
    }
    const value =
      this.declared.get(name) ?? fail(`&${name}; is an external entity, and those are never fetched`)
    if (within.includes(name)) fail(`the entity &${name}; refers to itself`)
    if (within.length >= MAX_DEPTH) fail(`entities are nested deeper than the limit of ${MAX_DEPTH} levels`)
    let size = this.sizes.get(name)
    if (size === undefined) {
      size = value.length
      for (const [, inner] of value.matchAll(REFERENCE)) size += this.sizeOf(inner, [...within, name], fail)
      this.sizes.set(name, size)
    }
    return size
  }

  /** Expands the declared entities. Character references and the five predefined entities are left as they are. */
  inline(raw: string): string {
    if (this.declared.size === 0) return raw
    return raw.replace(REFERENCE, (whole, name: string) => {
      const value = this.declared.get(name)
      if (value === undefined) return whole
      const text = this.inlined.get(name) ?? this.inline(value)
      this.inlined.set(name, text)
      return text
    })
  }
}

/** Text is decoded in chunks, since `replace` keeps all of its matches in memory at once. */
const CHUNK = /&[^]{0,65536}[^&]*/g

export const decodeCharacters = (raw: string): string =>
  raw.includes('&')
    ? raw.replace(CHUNK, (chunk) =>
        chunk.replace(REFERENCE, (whole, name: string) => PREDEFINED.get(name) ?? characterOf(name) ?? whole),
      )
    : raw

/** In XML, a literal tab or line end in an attribute's value is a space. */
export const decodeAttribute = (raw: string): string => decodeCharacters(replaceFlat(raw, /[\t\n]/, ' '))
