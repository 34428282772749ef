import { type ErrorDetails, GateError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { type Element, type ElementName, isCoreNamespace } from '../../syntax/tree.js'
import type { Definition } from '../declaring/definition.js'
import { CONDITION, isKind, type Kind, TASK, VALUE } from '../declaring/kinds.js'
import type { Registry } from '../declaring/registry.js'
import type { Accepted } from '../declaring/slots.js'

export const resolveAccepted = (accepted: Accepted): Kind | Definition =>
  typeof accepted === 'function' ? accepted() : accepted

/** Returns the definition for the first item of `accepts` that the element matches. */
export function findDefinition(
  element: ElementName,
  accepts: Accepted[],
  registry: Registry,
): Definition | undefined {
  const candidates = registry.candidates(element)
  for (const wanted of accepts.map(resolveAccepted)) {
    if (!('kind' in wanted)) {
      const found = candidates.find((candidate) => isKind(candidate.kind, wanted))
      if (found) return found
    } else if (wanted.name.toLowerCase() === element.name.toLowerCase()) return wanted
  }
  return undefined
}

/** The element's name is not valid at its position, unless the source defines the name at run time. */
export class UnknownElement extends GateError {
  constructor(
    readonly element: Element,
    message: string,
    problem: ErrorDetails['problem'],
  ) {
    super(message, { at: element.at, problem })
  }
}

const withArticle = (noun: string): string => `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`

/** Functions of other languages, and what to write instead. */
const FOREIGN_FUNCTIONS = [
  ['len', 'count(list) or length(text)'],
  ['max min', 'sorted(list)[-1] or sorted(list)[0]'],
  ['values', '.* after the object'],
  ['includes', 'contains(…)'],
  ['every', 'all(list, x => …)'],
  ['some', 'any(list, x => …)'],
] as const

/** Returns advice for a resource or a selector that is used as a value or a condition. */
const adviceOn = ({ adviceAsValue, kind, name }: Definition): string =>
  adviceAsValue ??
  (kind.name === 'resource' ? `for its text, write read(${name}(…))` : 'pass it to a function that takes one')

/** Builds the error for an unknown or misplaced element. `where` is a phrase such as `in <and>` or `here`. */
export function unknownElement(
  element: Element,
  accepts: Accepted[],
  registry: Registry,
  where: string,
): UnknownElement {
  const wanted = accepts.map(resolveAccepted)
  const isXml = element.syntax === 'xml'
  const shown = isXml ? `<${element.name}>` : element.name
  const [elsewhere] = registry
    .candidates(element)
    .sort((a, b) => Number(a.kind === TASK) - Number(b.kind === TASK))
  if (elsewhere) {
    const { kind } = elsewhere
    let advice = ''
    if (isXml && kind === VALUE) advice = '; use it inside <expression>'
    else if (!isXml && kind === TASK) advice = '; statements exist only in XML'
    else if (!isXml && (wanted.includes(VALUE) || wanted.includes(CONDITION)))
      advice = `; ${adviceOn(elsewhere)}`
    return new UnknownElement(
      element,
      `${shown} is ${withArticle(kind.name)}, and cannot stand ${where}${advice}`,
      { code: 'wrong-type' },
    )
  }
  const visible = registry.all().filter((definition) => !definition.hidden)
  const names = wanted.flatMap((each) =>
    'kind' in each ? [each.name] : visible.filter(({ kind }) => isKind(kind, each)).map(({ name }) => name),
  )
  const isCore = isCoreNamespace(element.namespace)
  const instead = isXml
    ? undefined
    : FOREIGN_FUNCTIONS.find(([names]) => names.split(' ').includes(element.name))?.[1]
  const similar = isCore && !instead ? nearest(element.name, names) : undefined
  const ending = instead
    ? `; write ${instead}`
    : similar
      ? `; did you mean ${similar}?`
      : isCore
        ? ''
        : ` of ${element.namespace}`
  // An XML element's name may also appear in an end tag, so a single replacement cannot fix it.
  const problem = { code: 'unknown-function', fix: isXml ? undefined : similar } as const
  return new UnknownElement(element, `unknown ${isXml ? 'element' : 'function'} ${shown}${ending}`, problem)
}
