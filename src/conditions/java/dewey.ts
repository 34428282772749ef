import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

const RELATIONS = {
  atleast: { words: 'at least', holds: (order: number) => order >= 0 },
  exactly: { words: 'exactly', holds: (order: number) => order === 0 },
  atmost: { words: 'at most', holds: (order: number) => order <= 0 },
}

type Relation = keyof typeof RELATIONS

/** Parses Ant's Dewey decimals, which are integers separated by dots. */
function parseDewey(text: string, attribute?: string): number[] {
  const parts =
    text === '' ? [] : text.split('.').map((part) => (/^[+-]?\d+$/.test(part) ? Number(part) : NaN))
  if (parts.every((part) => Math.abs(part) < 2 ** 31)) return parts
  throw new GateError(`${quote(text)} is not a version of numbers and dots, such as 1.10.2`, { attribute })
}

/** Missing parts count as zero. */
function compare(a: number[], b: number[]): number {
  const places = Array.from({ length: Math.max(a.length, b.length) }, (_, at) => (a[at] ?? 0) - (b[at] ?? 0))
  return places.find(Boolean) ?? 0
}

export type VersionTest = (version: string, seen: string) => Verdict

/** Given several bounds, Ant uses only the first of `atleast`, `exactly` and `atmost`. */
export function versionTest(bounds: Partial<Record<Relation, string>>): VersionTest | undefined {
  const given = (Object.keys(RELATIONS) as Relation[]).filter((key) => bounds[key] !== undefined)
  const [relation] = given
  if (!relation) return undefined
  const bound = bounds[relation] ?? ''
  const wanted = parseDewey(bound, relation)
  const { words, holds } = RELATIONS[relation]
  const ignoredNote = given.length > 1 ? ` (as in Ant, ${given[1]} is ignored beside ${relation})` : ''
  return (version, seen) =>
    verdict(holds(compare(parseDewey(version), wanted)), `${seen}, wanted ${words} ${bound}${ignoredNote}`)
}
