// The names that most gates use. `--help` lists them, and an editor offers them first.
import type { Definition } from '../engine/declaring/definition.js'
import { GROUPS } from './all.js'

/** The folders of conditions/ and values/ that each subject takes in. */
const SUBJECTS = {
  Text: ['text', 'versions'],
  Lists: ['lists'],
  Files: ['files', 'data', 'resources'],
  Services: ['network', 'services', 'containers'],
  System: ['system'],
  Releases: ['releases', 'git'],
  GitHub: ['github'],
}
/** Ant's conditions in those folders that an expression seldom needs. */
const RARE = `available canCreateSymlink equals filesmatch isfailure isfalse isfileselected islastmodified
  isreference istrue resourcecount resourceexists resourcesmatch`
  .toLowerCase()
  .split(/\s+/)

const declaredIn = (folder: string): Definition[] =>
  [`conditions/${folder}`, `values/${folder}`].flatMap((group) => Object.values(GROUPS[group] ?? {}))

/** By subject. */
export const EVERYDAY: Record<string, Definition[]> = Object.fromEntries(
  Object.entries(SUBJECTS).map(([subject, folders]) => [
    subject,
    folders.flatMap(declaredIn).filter(({ name, hidden }) => !hidden && !RARE.includes(name.toLowerCase())),
  ]),
)
