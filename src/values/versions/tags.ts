/**
 * Parses and orders the versions in tags, which semver often rejects: `app-v1.2.3.4`, `2024.01.15`, `1.0rc1`,
 * `4.2.Final`, `build-17`.
 */
export interface VersionTag {
  name: string
  /** The text before the version and its `v`. */
  prefix: string
  epoch: string
  numbers: string[]
  /** Everything after the numbers, up to a `+`. */
  suffix: string
  /** The suffix, split into normalised words and numbers. */
  qualifiers: string[]
  /** -1 for a pre-release, 0 for the release itself, and 1 for a post-release. */
  stage: -1 | 0 | 1
  prerelease: string
  build: string
}

/**
 * The first pattern that matches finds the version. The order keeps the digits in the names of `s3-v1.2`,
 * `py3.9@1.2` and `s3-17` out of it.
 */
const NUMBERS = [
  /(?<=^v?|@v?)\d+(\.\d+)*(?=$|[-+.]?(alpha|beta|rc|dev)[^@/]*$)/i,
  /(?<=[@/]v?)\d+(\.\d+)+(?![^@/]*[@/])/i,
  /(?<=^v?)\d+(\.\d+)+/i,
  /(?<=[-_]v)\d+(\.\d+)+/i,
  /(?<!\d)\d+(\.\d+)+/,
  /(?<![a-uw-z\d])\d+([-_]\d+)*/i,
  /\d+/,
]
const FINAL = /^[-._]?(final|release|ga)(?![a-z])/i
/** These letters are abbreviations only if a number follows: `1.0b2` is a beta, but `1.1.1b` comes after `1.1.1`. */
const SHORT_FORMS = new Map(Object.entries({ a: 'alpha', b: 'beta', m: 'milestone', c: 'rc', r: 'post' }))
const SYNONYMS = new Map(Object.entries({ cr: 'rc', rev: 'post' }))
const EARLY = /^(dev|alpha|beta|milestone|pre|preview|rc|snapshot|nightly|canary|next)$/
const LATE = /^(post|sp)$/
const UNFINISHED = /^(dev|snapshot)$/

const isNumber = (part = ''): boolean => /^\d/.test(part)

function qualifiersOf(suffix: string, numbers: string[]): string[] {
  const [first, ...rest] = suffix.toLowerCase().match(/\d+|[^\d.~_-]+/g) ?? []
  if (first === undefined) return []
  // `1.0.0-1` is a semver pre-release. `1.0-1` is not a semantic version, and both Python and Maven order it
  // after `1.0`.
  if (isNumber(first) && numbers.length !== 3) return ['post', first, ...rest]
  return [SYNONYMS.get(first) ?? (isNumber(rest[0]) ? SHORT_FORMS.get(first) : undefined) ?? first, ...rest]
}

/** Drops implied zeros, so that `rc0` equals `rc`. */
function withoutZeros(parts: string[]): string[] {
  const isImplied = (part: string, index: number): boolean =>
    /^0+$/.test(part) && !isNumber(parts[index - 1] ?? '0') && rankOf(parts[index + 1]) < rankOf('0')
  return parts.filter((part, index) => !isImplied(part, index))
}

function stageOf(suffix: string, qualifiers: string[]): VersionTag['stage'] {
  if (qualifiers.length === 0) return 0
  if (LATE.test(qualifiers[0] ?? '')) return 1
  // An unknown word after a hyphen is a pre-release, as in semver. Anywhere else it is a later release, as in Maven.
  const isMarked = /^[-~]/.test(suffix) && !FINAL.test(suffix)
  return isMarked || qualifiers.some((part) => EARLY.test(part)) ? -1 : 1
}

export function readTag(name: string): VersionTag | undefined {
  const [, epoch = '0', rest = ''] = /^(?:v?(\d+)!)?(.*)$/is.exec(name) ?? []
  // The `+` in `gtk+-3.0` or `libc++@1.0` does not start build metadata.
  const [, text = rest, build = ''] = /^(\D*\d[^+]*)\+([\w.+-]*)$/.exec(rest) ?? []
  const found = NUMBERS.map((form) => form.exec(text)).find(Boolean)
  if (!found) return undefined
  const numbers = found[0].split(/\D/)
  const suffix = text.slice(found.index + found[0].length)
  const qualifiers = withoutZeros(qualifiersOf(suffix.replace(FINAL, ''), numbers))
  const stage = stageOf(suffix, qualifiers)
  const isPrerelease = stage < 0 || qualifiers.some((part) => UNFINISHED.test(part))
  const prerelease = isPrerelease ? suffix.replace(/^[-._~]/, '') : ''
  const prefix = text.slice(0, found.index).replace(/v$/i, '')
  return { name, prefix, epoch, numbers, suffix, qualifiers, stage, prerelease, build }
}

/**
 * Parses a version, but rejects texts that merely contain a digit: a commit ID, a branch such as
 * `fix/12-crash` or `1.x`, a range or a sentence.
 */
export function versionIn(text: string): VersionTag | undefined {
  const name = text.trim()
  const tag = /^[\p{L}\d@][\p{L}\d@/:!+.~_-]*$/u.test(name) ? readTag(name) : undefined
  if (!tag || /^(?=\d*[a-f])(?!\d+(a|b)\d{0,2}$)[\da-f]{7,}$/.test(name)) return undefined
  const { prefix, numbers, suffix, qualifiers } = tag
  const [word = 'rc'] = qualifiers
  const isPlausible = prefix === '' || numbers.length > 1 || EARLY.test(word) || LATE.test(word)
  const isWellFormed = /^([-._~]*[a-z\d][\w.~-]*)?$/i.test(suffix) && !/^\.x(?![a-z\d])/i.test(suffix)
  return isPlausible && isWellFormed && !/^[\d.]+$/.test(prefix) ? tag : undefined
}

const order = <T>(a: T, b: T): number => Number(a > b) - Number(a < b)

/**
 * Ranks a qualifier, so that `1.0rc1.dev1` and `1.0-rc1-SNAPSHOT` come before `1.0rc1`, and `1.0rc1.post1`
 * after it.
 */
function rankOf(part: string | undefined, isFirst = false): number {
  if (part === undefined) return 0
  if (isFirst) return isNumber(part) ? 2 : /^(dev|sp)$/.test(part) ? 3 : 4
  return UNFINISHED.test(part) ? -1 : part === 'post' ? 1 : isNumber(part) ? 2 : 4
}

/**
 * Numbers are compared by value and words alphabetically, which gives the right order for alpha, beta,
 * milestone, rc and snapshot.
 */
function compareParts(a: string[], b: string[], missing?: string): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const [x = missing, y = missing] = [a[index], b[index]]
    const difference =
      order(rankOf(x, index === 0), rankOf(y, index === 0)) ||
      (x && y && isNumber(x) ? order(BigInt(x), BigInt(y)) : order(x, y))
    if (difference !== 0) return difference
  }
  return 0
}

export const compareVersions = (a: VersionTag, b: VersionTag): number =>
  compareParts([a.epoch, ...a.numbers], [b.epoch, ...b.numbers], '0') ||
  order(a.stage, b.stage) ||
  compareParts(a.qualifiers, b.qualifiers)

/** Among equal versions, the tag with more parts sorts last, so `v2.0.0` wins over a moving `v2`. */
export const compareTags = (a: VersionTag, b: VersionTag): number =>
  compareVersions(a, b) || a.numbers.length - b.numbers.length || order(a.name, b.name)
