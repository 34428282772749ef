import { compileWildcards } from '../../java/ant-pattern/pattern.js'
import { foldCase } from '../../support/java-text.js'

/**
 * Compiles a pattern for a check's or a label's name, in which `*` matches any text. `?` is a wildcard only in a
 * pattern that has a `*`.
 */
export function compileName(wanted: string, caseSensitive = true): (name: string) => boolean {
  if (wanted.includes('*')) return compileWildcards(wanted, { caseSensitive })
  return caseSensitive ? (name) => name === wanted : (name) => foldCase(name) === foldCase(wanted)
}
