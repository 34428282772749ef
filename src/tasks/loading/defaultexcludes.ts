import { flag, optional, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { changedExcludes } from '../../resources/files/default-excludes.js'
import { GateError } from '../../support/errors.js'

export const defaultexcludes = task({
  name: 'defaultexcludes',
  summary: 'Changes the patterns that later file sets exclude by default.',
  example:
    '<defaultexcludes remove="**/.gitignore"/><resourcecount count="1"><fileset file=".gitignore"/></resourcecount>',
  pure: true,
  attributes: {
    default: optional(flag, "Whether to go back to Ant's own list first.", false),
    add: optional(text, 'A pattern to add.'),
    remove: optional(text, 'A pattern to remove, written exactly as in the list.'),
    echo: optional(flag, 'Whether to write the list to the log.', false),
  },
  async evaluate({ default: resets, add, remove, echo }, { project }) {
    if (!(resets || add || remove || echo))
      throw new GateError('<defaultexcludes> needs add, remove, default or echo')
    const { DEFAULT_EXCLUDES } = await import('../../java/ant-pattern/set.js')
    const state = project.store.get(changedExcludes)
    // Ant lists each folder twice, with and without `/**`, and each entry has to be removed separately.
    const usual = DEFAULT_EXCLUDES.flatMap((pattern) => [pattern.replace(/\/\*\*$/, ''), pattern])
    const patterns = new Set(resets ? usual : (state.patterns ?? usual))
    if (add) patterns.add(add)
    if (remove) patterns.delete(remove)
    state.patterns = [...patterns]
    if (echo) project.echo(`Default excludes: ${state.patterns.join(' ')}`)
  },
})
