import { typoAmong } from '../../support/nearest.js'
import type { Position } from '../../support/position.js'
import type { Project } from '../declaring/project.js'

/** Records a doubt if an unset `${name}` looks like a typo. As in Ant, XML leaves such a reference unexpanded. */
export function doubtUnsetName(name: string, at: Position, { properties, doubts }: Project): void {
  const similar = typoAmong(name, properties.names())
  if (similar === undefined) return
  const message = `\${${name}} stays as written, as it is not set; did you mean ${similar}? For that text itself, write $\${${name}}`
  doubts.note({ message, at })
}

/** Returns a message for each known `${name}` in single quotes, which users of YAML wrongly expect to be expanded. */
export function singleQuotesIn(
  text: string,
  isSet: (name: string) => boolean,
  names: () => string[],
): string[] {
  return [...text.matchAll(/\$\{([\w.-]+)\}/g)].flatMap(([written, name = '']) =>
    names().includes(name) || isSet(name) || typoAmong(name, names())
      ? `${written} stays as written in single quotes; use double quotes, with $${written} for that text itself`
      : [],
  )
}

export function doubtSingleQuotes(text: string, at: Position, { properties, doubts, values }: Project): void {
  const isSet = (name: string): boolean => name.startsWith('github.event.') && properties.has(name)
  for (const message of singleQuotesIn(text, isSet, () => [...properties.names(), ...values.keys()]))
    doubts.note({ message, at })
}
