import type { Element } from '../syntax/tree.js'

/** An element that no source holds, placed where `origin` is. Its values are taken as they are. */
export const madeElement = (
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
