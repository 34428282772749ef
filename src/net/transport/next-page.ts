import type { Response } from './request.js'

/** The parameters of one link in a Link header. */
const LINK = /<[^<>]*>((?:"[^"]*"|[^",])*)/g
const IS_NEXT = /;\s*rel\s*=\s*("([^"]*\s)?)?next(?![\w-])/i
/** Some APIs always link to a next page, and add `results="false"` if that page is empty. */
const IS_EMPTY = /;\s*results="?false/i
/** A query that picks a page, or asks for a single item. */
const ASKS_FOR_A_PART = /[?&]((page|offset|cursor)=|(per_?page|page_?size|limit|n)=1(&|$))/i

/** Whether the body is one page of a longer list, though the URL does not ask for that. */
export function isPartOfList({ search }: URL, { headers }: Response): boolean {
  // For an HTML page, rel=next links to another article and not to more of a list.
  if (ASKS_FOR_A_PART.test(search) || /html/i.test(String(headers['content-type']))) return false
  return [...String(headers.link ?? '').matchAll(LINK)].some(
    ([, parameters = '']) => IS_NEXT.test(parameters) && !IS_EMPTY.test(parameters),
  )
}

export const ONLY_ONE_PAGE =
  'is only the first page of a list, as its Link header names a next one; ask for a larger page, or if one is meant, add page=1 or read response(…).body'
