import type { Project } from '../../engine/declaring/project.js'

/**
 * The list as changed by `<defaultexcludes>`, kept in the project's store. Without `patterns`, Ant's list
 * applies.
 */
export const changedExcludes = (): { patterns?: string[] } => ({})

export const defaultExcludesOf = ({ store }: Project): true | string[] =>
  store.get(changedExcludes).patterns ?? true
