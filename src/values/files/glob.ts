import { missingList } from '../../engine/model/absent.js'
import { listOf, TEXT } from '../../engine/model/types.js'
import { required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { patternList } from '../../resources/patterns/attribute.js'
import { listSome, quote } from '../../support/wording.js'

export const glob = valueFunction({
  name: 'glob',
  summary: 'The paths of the files that patterns match, as a sorted list. Hidden files count too.',
  example: "count(glob('dist/**/*.{js,css}', '!**/*.min.js')) > 0",
  gives: listOf(TEXT),
  attributes: {
    patterns: required(
      patternList,
      'The patterns. `!` excludes, and a slash after a wildcard matches folders: `packages/*/`.',
    ),
  },
  positional: ['patterns'],
  async evaluate({ patterns }, context) {
    const { findFiles } = await import('../../resources/patterns/find.js')
    const names = (await findFiles(patterns, context)).map(({ name }) => name)
    const [folder] = names.length > 0 ? [] : await findFiles(patterns, context, { folders: true, limit: 1 })
    const hint = folder ? `; for folders such as ${folder.name}, end it with a slash` : ''
    const note = `${listSome(patterns.map(quote))} matches ${listSome(names) || 'no file'}`
    context.addNote({ note: note + hint })
    return names.length > 0 ? names : missingList(note)
  },
})
