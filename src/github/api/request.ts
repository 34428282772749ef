import { quote } from '../../support/wording.js'

export type Parameters = Record<string, string | number | boolean | undefined>

/** A GET request. Values go only into `parameters`, which are encoded, so none can change the route. */
export interface Request {
  route: string
  parameters: Parameters
  /** The number of entries on a full page, if that is not `PAGE_SIZE`. */
  pageSize?: number
}

export interface Reply {
  status: number
  headers: Record<string, string | number | undefined>
  data: unknown
}

export const PAGE_SIZE = 100

export const header = ({ headers }: Reply, name: string): string | undefined => headers[name]?.toString()

/** The `message` field of an error reply, or an empty string. */
export function messageIn({ data }: Reply): string {
  const message = (data as { message?: unknown } | null)?.message
  return typeof message === 'string' ? message : ''
}

/** Formats the status of an error reply with GitHub's message. */
export function describeStatus(reply: Reply): string {
  const message = messageIn(reply)
  return message ? `${reply.status}, ${quote(message)}` : String(reply.status)
}

/**
 * The query string of a linked page. The link's host and path are ignored, so a link cannot send the token
 * elsewhere.
 */
export function linkedQuery(reply: Reply, relation: 'next' | 'last'): URLSearchParams | undefined {
  const link = new RegExp(`<([^<>]*)>\\s*;\\s*rel="?${relation}\\b`).exec(header(reply, 'link') ?? '')?.[1]
  return link === undefined ? undefined : new URLSearchParams(link.slice(link.indexOf('?') + 1))
}

export function nextPage(reply: Reply): Parameters | undefined {
  const query = linkedQuery(reply, 'next')
  return query && { page: query.get('page') ?? undefined, after: query.get('after') ?? undefined }
}
