import { optional, lazilyParsed, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { suggest, typoAmong } from '../../support/nearest.js'
import { quote } from '../../support/wording.js'
import { javaOsOf } from '../../java/built-in-properties.js'

const isWindows = (name: string): boolean => name.startsWith('windows')
const never = (): boolean => false

/** Each test takes Java's OS name in lower case. Node does not run on the families that are `never`. */
const FAMILIES: Record<string, (name: string) => boolean> = {
  unix: (name) => !isWindows(name),
  mac: (name) => name.startsWith('mac'),
  windows: isWindows,
  winnt: isWindows,
  dos: isWindows,
  'z/os': (name) => name === 'os390',
  'os/400': (name) => name === 'os400',
  win9x: never,
  'os/2': never,
  netware: never,
  tandem: never,
  openvms: never,
}

export function isFamily(family: string, osName: string): boolean {
  const test = Object.hasOwn(FAMILIES, family.toLowerCase()) ? FAMILIES[family.toLowerCase()] : undefined
  if (test) return test(osName.toLowerCase())
  const advice = /^linux$/i.test(family)
    ? "; for Linux alone, give name='Linux'"
    : suggest(family, Object.keys(FAMILIES))
  throw new GateError(`${quote(family)} is not a family such as unix, mac or windows${advice}`, {
    attribute: 'family',
  })
}

/** Each pattern groups the names that tools use for one OS or architecture. Java uses only one name from each group. */
const ALIASES = [
  /^(amd64|x86[_-]64|x64)$/i,
  /^(aarch64|arm64)$/i,
  /^(x86|i[3-6]86|ia32)$/i,
  /^(mac|darwin|osx)/i,
  /^(windows|win(32|64)?$)/i,
  /^(linux|ubuntu)/i,
]

/** A name with a number, such as `Windows 10`, asks for one release and is not an alias. */
const isAliasOrTypo = (key: string, wanted: string, actual: string): boolean =>
  typoAmong(wanted, [actual]) !== undefined ||
  (!(key === 'name' && / \d/.test(wanted)) && ALIASES.some((form) => form.test(wanted) && form.test(actual)))

export const os = condition({
  name: 'os',
  summary:
    "The operating system has this family, name, architecture and version. The names are Java's, in any letter case.",
  example: "os('unix', arch='amd64')",
  pure: true,
  noDescription: true,
  attributes: {
    family: optional(
      searchTerm({ ...lazilyParsed((family) => isFamily(family, '')), members: Object.keys(FAMILIES) }),
      `One of ${Object.keys(FAMILIES).join(', ')}. macOS is both mac and unix.`,
    ),
    name: optional(searchTerm(text), 'Such as `Linux`, `Mac OS X` or `Windows Server 2022`.'),
    arch: optional(searchTerm(text), 'Such as `amd64` or `aarch64`; `x86_64` on an Intel Mac.'),
    version: optional(searchTerm(text), 'The exact version.'),
  },
  positional: ['family'],
  evaluate({ family, ...wanted }, context) {
    const actual = context.project.run.store.get(javaOsOf)
    const misses = (['name', 'arch', 'version'] as const).flatMap((key) => {
      const value = wanted[key]
      if (value === undefined || value.toLowerCase() === actual[key].toLowerCase()) return []
      if (key !== 'version' && isAliasOrTypo(key, value, actual[key]))
        context.doubt(
          `the ${key} ${quote(value)} does not fit here, where Java's is ${quote(actual[key])}; give that, or a family`,
        )
      return [`${key} ${quote(value)}`]
    })
    if (family !== undefined && !isFamily(family, actual.name)) misses.unshift(`family ${quote(family)}`)
    const seen = `is ${actual.name}${wanted.version === undefined ? '' : ` ${actual.version}`} on ${actual.arch}`
    if (misses.length > 0) return verdict(false, `${seen}, wanted ${misses.join(' and ')}`)
    return verdict(
      [family, ...Object.values(wanted)].some((value) => value !== undefined),
      seen,
    )
  },
})
