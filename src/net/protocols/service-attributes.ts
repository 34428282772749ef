import { optional, required, searchTerm, text, withEffect } from '../../engine/declaring/attributes.js'
import type { Input } from '../../engine/declaring/definition.js'
import { tlsAttributes } from '../request-attributes.js'

export const loginAttributes = (url: string) => ({
  url: required(searchTerm(text), `The server, as \`${url}\`, or as \`host:port\`.`),
  user: optional(text, "The user, in place of the URL's."),
  password: optional(
    text,
    "The password, in place of the URL's. An empty password is tried as given. With no password, a server that asks for one counts as ready.",
  ),
  ...tlsAttributes,
})

export const queryAttribute = {
  query: withEffect(optional(text, 'SQL that must return a row whose first value is not false, 0 or null.')),
}

export type LoginInput = Input<ReturnType<typeof loginAttributes>> & { query?: string }
