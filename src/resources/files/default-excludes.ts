import type { Project } from '../../engine/declaring/project.js'

/** The list as `<defaultexcludes>` has left it, in the project's store. Without one, it is Ant's own. */
export const changedExcludes = (): { patterns?: string[] } => ({})

export const defaultExcludesOf = ({ store }: Project): true | string[] =>
  store.get(changedExcludes).patterns ?? true
