import type { Kind } from '../../engine/kinds.js'

export type Filter = (text: string) => Promise<string>

/** What may stand in a `<filterchain>`. */
export const FILTER: Kind<Filter> = { name: 'filter' }

export const FILTER_CHAIN: Kind<Filter> = { name: 'filter chain', referable: true }

/** Passes a text through each filter in turn. */
export async function applyFilters(filters: readonly Filter[], text: string): Promise<string> {
  for (const filter of filters) text = await filter(text)
  return text
}
