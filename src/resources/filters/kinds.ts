import type { Kind } from '../../engine/declaring/kinds.js'
import { GateError } from '../../support/errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../../support/limits.js'

export type Filter = (text: string) => Promise<string>

/** Changes a token, or drops it by returning undefined. */
export type TokenStep = (token: string) => string | undefined

export interface StringFilter {
  /** Creates a new step for each pass over a text, because a step may remember earlier tokens. */
  start(): TokenStep | Promise<TokenStep>
}

/** The kind of element that a `<filterchain>` accepts. */
export const FILTER: Kind<Filter> = { name: 'filter' }

/** A filter that a `<tokenfilter>` accepts too. */
export const STRING_FILTER: Kind<Filter & StringFilter> = { name: 'string filter', parent: FILTER }

export const FILTER_CHAIN: Kind<Filter> = { name: 'filter chain', referable: true }

export function checkFilteredLength(length: number): void {
  if (length > MAX_CONTENT_BYTES)
    throw new GateError(`the filtered text is larger than the limit of ${formatMebibytes(MAX_CONTENT_BYTES)}`)
}

/** Passes a text through each filter in turn. */
export async function applyFilters(filters: readonly Filter[], text: string): Promise<string> {
  for (const filter of filters) {
    text = await filter(text)
    checkFilteredLength(text.length)
  }
  return text
}

/** A complete source around a filter, for `--help` and the reference. */
export const exampleWith = (filter: string): string =>
  `<loadfile property="text" srcFile="NOTES"><filterchain>${filter}</filterchain></loadfile><isset property="text"/>`
