/** XML for Ant to read. An element of the source is such markup as it stands. */
export interface Markup {
  name: string
  namespace: string
  attributes: { name: string; namespace: string; value: unknown }[]
  children: Markup[]
  text: string
}

/** Ant turns `$$` back into `$`, and expands nothing in the result. */
export const asData = (text: string): string => text.replaceAll('$', '$$$$')

/** An element whose attributes are data, which Ant will not expand. */
export const markup = (
  name: string,
  attributes: Record<string, string | boolean | undefined> = {},
  children: Markup[] = [],
): Markup => ({
  name,
  namespace: '',
  attributes: Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [{ name: key, namespace: '', value: asData(String(value)) }],
  ),
  children,
  text: '',
})

export const pathElements = (entries: string[]): Markup[] =>
  entries.map((location) => markup('pathelement', { location }))

export const classpathMarkup = (entries: string[]): Markup[] =>
  entries.length > 0 ? [markup('classpath', {}, pathElements(entries))] : []
