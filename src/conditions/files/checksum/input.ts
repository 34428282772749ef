import {
  file,
  flag,
  integer,
  oneOf,
  optional,
  searchTerm,
  text,
  textType,
} from '../../../engine/declaring/attributes.js'
import type { Input } from '../../../engine/declaring/definition.js'
import { many } from '../../../engine/declaring/slots.js'
import { COLLECTION } from '../../../resources/kinds.js'
import { parseLinePattern } from './line-pattern.js'

/** Ant's task inherits these attributes from a base class that scans a folder, but never reads them. */
const inherited = optional(text, 'Has no effect, as in Ant: use a nested `fileset`.')

export const checksumAttributes = {
  file: optional(file, 'The file.'),
  algorithm: optional(
    text,
    'A Java digest algorithm: `MD2`, `MD5`, `SHA-1`, `SHA-256`, `SHA3-512` and so on.',
    'MD5',
  ),
  property: optional(
    searchTerm(text),
    'The digest to compare with, in lower case, in place of a checksum file.',
  ),
  fileext: optional(text, "The checksum file's extension. The default is `.` followed by the algorithm."),
  todir: optional(file, 'The folder of the checksum files, if they are not beside the files.'),
  format: optional(
    oneOf('CHECKSUM', 'MD5SUM', 'SVF'),
    'Accepts only the format of `sha256sum` (`MD5SUM`), or only that of `sha256sum --tag` (`SVF`).',
  ),
  pattern: optional(
    textType('pattern', parseLinePattern),
    "The checksum file's first line, with `{0}` for the digest and `{1}` for the name.",
  ),
  totalproperty: optional(text, 'A property to set to one digest of all nested files and their names.'),
  verifyproperty: optional(text, 'Has no effect in a condition.'),
  provider: optional(text, 'Only `SUN` is supported.'),
  forceoverwrite: optional(flag, '`true` is an error, because antgate writes no checksum files.', false),
  readbuffersize: optional(integer, 'Has no effect.'),
  includes: inherited,
  excludes: inherited,
  defaultexcludes: inherited,
}

export const checksumSlots = { files: many(COLLECTION, 'More files. Folders among them are left out.') }

export type ChecksumInput = Input<typeof checksumAttributes, typeof checksumSlots>
