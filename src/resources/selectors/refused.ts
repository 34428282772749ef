import { define, type Definition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { FILE_SELECTOR, type FileSelector, NAMED_SELECTOR } from '../kinds.js'

const refused = (name: string, why: string, kind = FILE_SELECTOR): Definition<FileSelector> =>
  define(kind, {
    name,
    summary: `Not supported: ${why}.`,
    hidden: true,
    unchecked: 'everything',
    evaluate() {
      throw new GateError(`the selector ${name} is not supported: ${why}`)
    },
  })

export const modified = refused(
  'modified',
  'it writes a cache file, and a condition changes nothing; use different, depend or checksum',
)
export const custom = refused(
  'custom',
  'it is a Java class, which only Ant can run; use the built-in selectors',
)
export const scriptselector = refused(
  'scriptselector',
  "its script works on Java's objects; use the built-in selectors, or scriptcondition",
  NAMED_SELECTOR,
)
