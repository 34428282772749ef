import { compileWildcards } from '../../java/ant-pattern/pattern.js'
import { foldCase } from '../../support/java-text.js'

/** A test of a check's or a label's name, in which `*` stands for any text. Without one, `?` is only itself. */
export function compileName(wanted: string, caseSensitive = true): (name: string) => boolean {
  if (wanted.includes('*')) return compileWildcards(wanted, { caseSensitive })
  return caseSensitive ? (name) => name === wanted : (name) => foldCase(name) === foldCase(wanted)
}
