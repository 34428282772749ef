import { file, flag, integer, optional } from '../../engine/declaring/attributes.js'
import type { Input } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { FILE_SELECTOR } from '../kinds.js'
import { patternAttributes, patternSlots } from './patterns.js'

/** The attributes of every element that scans for files. */
export const scanAttributes = {
  ...patternAttributes,
  defaultexcludes: optional(flag, 'Whether to leave out version control files and editor backups.', true),
  casesensitive: optional(flag, 'Whether letter case matters in patterns.', true),
  followsymlinks: optional(flag, 'Whether symbolic links are followed; if not, they are left out.', true),
}

export const folderScanAttributes = {
  ...scanAttributes,
  erroronmissingdir: optional(flag, 'Whether a missing folder is an error; if not, it is empty.', true),
  maxLevelsOfSymlinks: optional(integer, 'How often a loop of symbolic links is followed.', 5),
}

export const fileSetAttributes = {
  dir: optional(file, 'The folder to look in.'),
  file: optional(file, 'A single file, in place of `dir`.'),
  ...folderScanAttributes,
}

export const fileSetSlots = {
  ...patternSlots,
  selectors: many(FILE_SELECTOR, 'Selectors that each file must pass.'),
}

export type ScanInput = Input<typeof scanAttributes, typeof fileSetSlots> &
  Partial<Input<typeof fileSetAttributes>>
