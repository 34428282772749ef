import { parse, Range, satisfies, type SemVer, validRange } from 'semver'
import { asText } from '../../engine/model/reading.js'
import { RichValue, type Value } from '../../engine/model/value.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { compareVersions, versionIn, type VersionTag } from './tags.js'

/** npm reads an empty range as any version. Here it is an error, since it more likely comes from an unset variable. */
export function requireRange(range: string): void {
  if (range.trim() === '' || validRange(range) === null)
    throw new GateError(`${quote(range)} is not a version range such as ^1.2 or >=1.2 <2`, {
      attribute: 'range',
    })
}

/** Accepts a leading `v`, and reads `1.2` as `1.2.0`. */
export function requireSemver(text: string, attribute?: string): SemVer {
  const completed = text
    .trim()
    .replace(/^[vV]?(\d+)(\.\d+)?(?=$|[-+])/, (_, major: string, minor = '.0') => `${major}${minor}.0`)
  const version = parse(completed)
  if (version) return version
  const advice = versionIn(text) ? '; parseVersion(…) reads it' : ''
  throw new GateError(`${quote(text)} is not a semantic version such as 1.4.0${advice}`, { attribute })
}

export function requireVersion(text: string): VersionTag {
  const version = versionIn(text)
  if (version) return version
  const advice = /\s/.test(text.trim()) ? '; pick the version out with match(…)' : ''
  throw new GateError(`${quote(text)} is not a version such as 1.4.0, app-v1.4 or 1.4rc1${advice}`)
}

abstract class Version extends RichValue {
  readonly kind = 'version'
  protected abstract readonly fields: Record<string, string | number>

  constructor(readonly text: string) {
    super()
  }

  override fieldNames(): string[] {
    return Object.keys(this.fields)
  }

  override field(key: string | number): string | number | undefined {
    return Object.hasOwn(this.fields, key) ? this.fields[key] : undefined
  }
}

export class SemanticVersion extends Version {
  private readonly parsed = requireSemver(this.text)
  protected readonly fields = {
    major: this.parsed.major,
    minor: this.parsed.minor,
    patch: this.parsed.patch,
    prerelease: this.parsed.prerelease.join('.'),
    build: this.parsed.build.join('.'),
  }

  /**
   * A comparison with a ParsedVersion uses that class's more lenient rules, so the order of the operands does
   * not matter.
   */
  override compareTo(text: string, other?: Value): number {
    if (other instanceof ParsedVersion) return -other.compareTo(this.text)
    return this.parsed.compare(requireSemver(text))
  }

  override parseLike(text: string): Value {
    return new SemanticVersion(text)
  }
}

export class ParsedVersion extends Version {
  private readonly parsed = requireVersion(this.text)
  protected readonly fields = {
    major: Number(this.parsed.numbers[0]),
    minor: Number(this.parsed.numbers[1] ?? 0),
    patch: Number(this.parsed.numbers[2] ?? 0),
    prerelease: this.parsed.prerelease,
    build: this.parsed.build,
  }

  override compareTo(text: string): number {
    return compareVersions(this.parsed, requireVersion(text))
  }

  override parseLike(text: string): Value {
    return new ParsedVersion(text)
  }

  /** Follows npm's rule: a pre-release matches only if a bound is a pre-release of the same version. */
  isInRange(range: string, includePrerelease: boolean): boolean {
    const { major, minor, patch, prerelease } = this.fields
    return new Range(range, { includePrerelease }).set.some((all) => {
      const bounds = all.filter(({ value }) => value !== '')
      const isAllowed =
        includePrerelease ||
        prerelease === '' ||
        bounds.some(({ semver }) => semver.version.startsWith(`${major}.${minor}.${patch}-`))
      const isWithin = bounds.every(({ operator, semver }) =>
        (operator || '=').includes('<=>'.charAt(this.compareTo(semver.version) + 1)),
      )
      return isAllowed && isWithin
    })
  }
}

export const isInRange = (version: Value, range: string, includePrerelease: boolean): boolean =>
  version instanceof ParsedVersion
    ? version.isInRange(range, includePrerelease)
    : satisfies(requireSemver(asText(version), 'version'), range, { includePrerelease })
