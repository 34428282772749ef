import { flag, optional, text } from '../../engine/declaring/attributes.js'

/** Ant makes these mappers from plain classes, which is why XML must spell them exactly. */
export const PLAIN_MAPPER = { pure: true, exactCase: true, noDescription: true }

/** Every mapper of Ant's takes both, whether it reads them or not. */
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

/** A mapper has no verdict of its own, so its example shows it at work. */
export const exampleWith = (mapper: string): string => `uptodate(srcfiles('src'), ${mapper})`
