import type { Element } from '../syntax/tree.js'

/** Creates a synthetic element at the position of `origin`. Its attribute values are not expanded. */
export const createElement = (
  origin: Element,
  name: string,
  values: Record<string, string>,
  children: Element[] = [],
): Element => ({
  ...origin,
  name,
  namespace: '',
  text: '',
  children,
  attributes: Object.entries(values).map(([key, value]) => ({
    name: key,
    namespace: '',
    value: key === 'id' ? value : value.replaceAll('$', '$$$$'),
    at: origin.at,
  })),
})
