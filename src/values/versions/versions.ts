import { parse, type SemVer } from 'semver'
import { RichValue } from '../../engine/answers/value.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

export { satisfies, validRange } from 'semver'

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
  override readonly hasFixedFields = true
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
