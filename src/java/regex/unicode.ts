import { type CharSet, codeOf, LAST_CODE_POINT, range, SURROGATES, union } from './char-set.js'

const known = new Map<string, CharSet>()
let everyCharacter: string[] | undefined

/** The members of a JavaScript character class, so that Node's Unicode tables need no copy here. */
export function membersOf(classSource: string): CharSet {
  let set = known.get(classSource)
  if (!set) known.set(classSource, (set = scan(new RegExp(`(?:${classSource})+`, 'gu'))))
  return set
}

function scan(runs: RegExp): CharSet {
  // Surrogates are left out of the texts, where adjacent ones would form pairs. They all have the same
  // properties, so one is tested separately.
  everyCharacter ??= [textOf(0, 0xd7ff), textOf(0xe000, LAST_CODE_POINT)]
  const found = everyCharacter
    .flatMap((text) => text.match(runs) ?? [])
    .map((run) => range(codeOf(run), codeOf([...run.slice(-2)].at(-1) ?? run)))
  return union(runs.test('\ud800') ? [...found, SURROGATES] : found)
}

function textOf(first: number, last: number): string {
  const units = new Uint16Array((last - first + 1) * 2)
  let length = 0
  for (let code = first; code <= last; code++) {
    if (code > 0xffff) units[length++] = 0xd7c0 + (code >> 10)
    units[length++] = code > 0xffff ? 0xdc00 + (code & 0x3ff) : code
  }
  return Buffer.from(units.buffer, 0, length * 2).toString('utf16le')
}
