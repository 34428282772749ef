import { type AttributeType, flag, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { asText, ReferenceValue } from '../../engine/answers/value.js'
import { equalsIgnoreCase, javaTrim } from '../../support/java-text.js'
import { hiddenDifference, quote } from '../../support/wording.js'

const textOrReference: AttributeType<string | ReferenceValue> = {
  name: 'text',
  takesCondition: true,
  parse: (value) => (value instanceof ReferenceValue ? value : asText(value)),
}

export const equals = condition({
  name: 'equals',
  summary: 'Two texts are the same.',
  example: "equals(runner.os, 'linux', casesensitive=false)",
  pure: true,
  noDescription: true,
  attributes: {
    arg1: required(textOrReference, 'The first text.'),
    arg2: required(textOrReference, 'The second text.'),
    casesensitive: optional(flag, 'Whether letter case counts.', true),
    trim: optional(flag, 'Whether to strip white space from both ends first.', false),
    forcestring: optional(flag, 'Whether to compare `${ant.refid:…}` by its text.', false),
  },
  positional: ['arg1', 'arg2'],
  evaluate({ arg1, arg2, casesensitive, trim, forcestring }) {
    const shown = (holds: boolean): string =>
      `${quote(asText(arg1))} ${holds ? 'is' : 'is not'} ${quote(asText(arg2))}`
    if (!forcestring && (typeof arg1 !== 'string' || typeof arg2 !== 'string')) {
      const holds = typeof arg1 !== 'string' && typeof arg2 !== 'string' && arg1.id === arg2.id
      return finding(holds, `${shown(holds)}, as a reference equals only itself`)
    }
    const [a = '', b = ''] = [arg1, arg2].map((each) => (trim ? javaTrim(asText(each)) : asText(each)))
    const holds = casesensitive ? a === b : equalsIgnoreCase(a, b)
    return finding(holds, shown(holds) + (holds ? '' : hiddenDifference(a, b)))
  },
})
