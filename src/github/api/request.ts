export type Parameters = Record<string, string | number | boolean | undefined>

/** A GET request. Values go only into `parameters`, which are encoded, so none can change the route. */
export interface Request {
  route: string
  parameters: Parameters
}

export interface Reply {
  status: number
  headers: Record<string, string | number | undefined>
  data: unknown
}

export const PAGE_SIZE = 100

export const header = ({ headers }: Reply, name: string): string | undefined => headers[name]?.toString()

/** What GitHub said about a failure. */
export function messageIn({ data }: Reply): string {
  const message = (data as { message?: unknown } | null)?.message
  return typeof message === 'string' ? message : ''
}

/** The parameters that lead to the next page. The link's address is never used, so it cannot draw the token away. */
export function nextPage(reply: Reply): Parameters | undefined {
  const link = /<([^<>]*)>\s*;\s*rel="?next\b/.exec(header(reply, 'link') ?? '')?.[1]
  if (link === undefined) return undefined
  const query = new URLSearchParams(link.slice(link.indexOf('?') + 1))
  return { page: query.get('page') ?? undefined, after: query.get('after') ?? undefined }
}
