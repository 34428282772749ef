import { flag, optional, text } from '../../engine/declaring/attributes.js'

/**
 * The traits of mappers that are plain classes in Ant: their names are case-sensitive, and they take no
 * `description`.
 */
export const PLAIN_MAPPER = { pure: true, exactCase: true, noDescription: true }

/** Every Ant mapper accepts `from` and `to`, whether or not it uses them. */
export const UNUSED_FROM_AND_TO = {
  from: optional(text, 'Has no effect.'),
  to: optional(text, 'Has no effect.'),
}

export const MATCHING_OPTIONS = {
  casesensitive: optional(flag, 'Whether letter case counts.', true),
  handledirsep: optional(flag, 'Whether `\\` and `/` count as the same.', false),
}

export interface MappingRule {
  from?: string
  to?: string
  casesensitive?: boolean
  handledirsep?: boolean
}

/** A mapper has no verdict of its own, so its example wraps it in a condition. */
export const exampleWith = (mapper: string): string => `uptodate(srcfiles('src'), ${mapper})`
