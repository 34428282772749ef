import { type Element, partsOfElement, SYNTAX } from './tree.js'

const known = new WeakMap<Element, ReadonlySet<string>>()

/** Returns the name that an `isset()` call tests, which may be written with or without quotes. */
export function askedName({ name, children: [first] }: Element): string | undefined {
  return name.toLowerCase() === 'isset' ? (first?.constant?.text ?? first?.dottedName) : undefined
}

function collect(element: Element): string[] {
  // Names in a quoted `${…}` are included, so that a value entry in single quotes can be recognised and warned about.
  if (element.constant)
    return Array.from(element.constant.text.matchAll(/\$\{([\w-]+)/g), ([, root = '']) => root)
  const inner = partsOfElement(element).flatMap((part) => [...rootsIn(part)])
  if (element.name === SYNTAX.lambda) return inner.filter((root) => root !== element.text)
  const name = askedName(element) ?? element.dottedName
  return name === undefined ? inner : [name.replace(/\..*/s, ''), ...inner]
}

/** Returns the first segment of each dotted name in an expression, except the parameters of its lambdas. */
export function rootsIn(element: Element): ReadonlySet<string> {
  const roots = known.get(element) ?? new Set(collect(element))
  known.set(element, roots)
  return roots
}
