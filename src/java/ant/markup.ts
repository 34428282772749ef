/** XML for Ant to read. A parsed `Element` already has this shape. */
export interface Markup {
  name: string
  namespace: string
  attributes: { name: string; namespace: string; value: unknown }[]
  children: Markup[]
  text: string
}

/** Ant turns `$$` back into `$`, and expands nothing in the result. */
export const escapeDollars = (text: string): string => text.replaceAll('$', '$$$$')

/** Builds an element whose attribute values are escaped, so that Ant does not expand them. */
export const markup = (
  name: string,
  attributes: Record<string, string | boolean | undefined> = {},
  children: Markup[] = [],
): Markup => ({
  name,
  namespace: '',
  attributes: Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [{ name: key, namespace: '', value: escapeDollars(String(value)) }],
  ),
  children,
  text: '',
})

export const pathElements = (entries: string[]): Markup[] =>
  entries.map((location) => markup('pathelement', { location }))

export const classpathMarkup = (entries: string[]): Markup[] =>
  entries.length > 0 ? [markup('classpath', {}, pathElements(entries))] : []
