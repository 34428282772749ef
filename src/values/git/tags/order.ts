/** Tags hold more kinds of version than semver admits: `v1.2.3.4`, `2024.01.15`, `1.0rc1`, `build-17`. */
export interface VersionTag {
  name: string
  /** What stands before the version and its `v`. */
  prefix: string
  numbers: string[]
  prerelease: string[]
}

/** The first that matches is the version, so that the digit of `s3-v1.2` or `s3-17` is not. */
const VERSIONS = [/\d+(\.\d+)+/, /(?<![a-uw-z\d])\d+([-_]\d+)*/i, /\d+/]

export function readTag(name: string): VersionTag | undefined {
  const found = VERSIONS.map((form) => form.exec(name)).find(Boolean)
  if (!found) return undefined
  const suffix = name
    .slice(found.index + found[0].length)
    .replace(/^[-._](final|release|ga)$|^[-_]|\+.*/gi, '')
  return {
    name,
    prefix: name.slice(0, found.index).replace(/v$/i, ''),
    numbers: found[0].split(/\D/),
    prerelease: suffix.match(/\d+|[^\d.]+/g) ?? [],
  }
}

const order = <T>(a: T, b: T): number => Number(a > b) - Number(a < b)

/** Numbers go by their value, and before words. */
function compareParts(a: string[], b: string[], missing: string): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const [x, y] = [a[index] ?? missing, b[index] ?? missing]
    const [isWord, isOtherWord] = [/\D/.test(x), /\D/.test(y)]
    const difference =
      order(isWord, isOtherWord) || (x && y && !isWord ? order(BigInt(x), BigInt(y)) : order(x, y))
    if (difference !== 0) return difference
  }
  return 0
}

export const compareVersions = (a: VersionTag, b: VersionTag): number =>
  compareParts(a.numbers, b.numbers, '0') ||
  order(a.prerelease.length === 0, b.prerelease.length === 0) ||
  compareParts(a.prerelease, b.prerelease, '')

/** Of equal versions the fuller one is later, so `v2.0.0` wins over a moving `v2`. */
export const compareTags = (a: VersionTag, b: VersionTag): number =>
  compareVersions(a, b) || a.numbers.length - b.numbers.length || order(a.name, b.name)
