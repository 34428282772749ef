import { parse, type SemVer, validRange } from 'semver'
import { RichValue } from '../../engine/answers/value.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

export { satisfies } from 'semver'

/** To npm an empty range means any version; here it is more likely a variable that is not set. */
export function requireRange(range: string): void {
  if (range.trim() === '' || validRange(range) === null)
    throw new GateError(`${quote(range)} is not a version range such as ^1.2 or >=1.2 <2`, {
      attribute: 'range',
    })
}

/** Admits a leading `v`, and reads `1.2` as `1.2.0`. */
export function parseVersion(text: string, attribute?: string): SemVer {
  const completed = text
    .trim()
    .replace(/^[vV]?(\d+)(\.\d+)?(?=$|[-+])/, (_, major: string, minor = '.0') => `${major}${minor}.0`)
  const version = parse(completed)
  if (!version) throw new GateError(`${quote(text)} is not a semantic version such as 1.4.0`, { attribute })
  return version
}

export class Version extends RichValue {
  readonly kind = 'version'
  private readonly parsed: SemVer

  constructor(readonly text: string) {
    super()
    this.parsed = parseVersion(text)
  }

  override compareTo(other: string): number {
    return this.parsed.compare(parseVersion(other))
  }

  override fieldNames(): string[] {
    return ['major', 'minor', 'patch', 'prerelease', 'build']
  }

  override field(key: string | number): string | number | undefined {
    if (key === 'prerelease' || key === 'build') return this.parsed[key].join('.')
    return key === 'major' || key === 'minor' || key === 'patch' ? this.parsed[key] : undefined
  }
}
