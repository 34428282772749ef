import type { FileSelector } from '../kinds.js'
import type { Resource } from '../resource.js'

/** Creates a selector from a test and the phrases that explain its result. */
export const createSelector = (
  wanted: string,
  test: (file: Resource) => boolean | Promise<boolean>,
  describe?: (file: Resource) => string | Promise<string>,
): FileSelector =>
  Object.assign(test, { wanted, describe: describe && (async (file: Resource) => [await describe(file)]) })

export const createNameSelector = (...parts: Parameters<typeof createSelector>): FileSelector =>
  Object.assign(createSelector(...parts), { byName: true })

/** A selector has no verdict of its own, so its example wraps it in a condition. */
export const exampleWith = (selector: string): string => `count(fileset('dist', ${selector})) > 0`
