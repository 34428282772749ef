import { regexText } from '../../java/regex/attribute.js'
import { flag, integer, optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'
import { quote } from '../../support/wording.js'
import { FILE_SELECTOR } from '../kinds.js'
import type { Resource } from '../resource.js'
import { exampleWith, createNameSelector } from './create-selector.js'

export const filename = define(FILE_SELECTOR, {
  name: 'filename',
  summary: 'Selects by the path from the base of the set.',
  example: exampleWith("filename('**/*.js') or executable()"),
  attributes: {
    name: optional(searchTerm(text), 'An Ant pattern for the whole path.'),
    regex: optional(regexText, 'A Java regular expression to find in it, in place of `name`.'),
    casesensitive: optional(flag, 'Whether letter case matters.', true),
    negate: optional(flag, 'Selects what does not match.', false),
  },
  positional: ['name'],
  async evaluate({ name, regex, casesensitive, negate }, context) {
    const pattern = name ?? regex
    if (pattern === undefined) throw new GateError('filename needs name or regex')
    if (name !== undefined && regex !== undefined)
      throw new GateError('filename takes name or regex, not both')
    let matches: (path: string) => boolean
    if (name === undefined) {
      const { regexFor } = await import('../../java/regex/for-element.js')
      const compiled = regexFor(pattern, context, 'regex', { caseInsensitive: !casesensitive })
      matches = (path) => compiled.test(path)
    } else {
      const { compileAntPattern } = await import('../../java/ant-pattern/pattern.js')
      const compiled = compileAntPattern(pattern, { caseSensitive: casesensitive })
      matches = (path) => compiled(path.replaceAll(pathRules(context.project.platform).sep, '/'))
    }
    return createNameSelector(
      `a name that ${negate ? 'does not match' : 'matches'} ${quote(pattern)}`,
      (file) => matches(file.name) !== negate,
      (file) => `has the name ${quote(file.name)}`,
    )
  },
})

export const depth = define(FILE_SELECTOR, {
  name: 'depth',
  summary: 'Selects by how many folders lie between the base of the set and the file.',
  example: exampleWith('depth(max=0)'),
  attributes: {
    min: optional(integer, 'The minimum depth. A file directly in the base folder has depth 0.'),
    max: optional(integer, 'The maximum depth.'),
  },
  evaluate({ min = -1, max = -1 }, { project }) {
    if (min < 0 && max < 0) throw new GateError('depth needs min or max, of 0 or more')
    if (max >= 0 && max < min) throw new GateError('depth has a max below its min')
    const rules = pathRules(project.platform)
    const depthOf = ({ name }: Resource): number => (name === '' ? -1 : name.split(rules.sep).length - 1)
    const bounds = [min >= 0 && `at least ${min}`, max >= 0 && `at most ${max}`].filter(Boolean)
    return createNameSelector(
      `a depth of ${bounds.join(' and ')}`,
      (file) => {
        if (rules.isAbsolute(file.name))
          throw new GateError(`${file.label} has no depth, as it lies under no base folder`)
        return depthOf(file) >= min && (max < 0 || depthOf(file) <= max)
      },
      (file) => `lies at depth ${depthOf(file)}`,
    )
  },
})
