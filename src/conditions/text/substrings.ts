import { flag, optional, required, text } from '../../engine/declaring/attributes.js'
import { condition, type Definition } from '../../engine/declaring/definition.js'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { quote } from '../../support/wording.js'

interface SubstringTest {
  name: string
  summary: string
  example: string
  /** What a text does, and does not, do with the substring. */
  verbs: [string, string]
  test: (string: string, substring: string) => boolean
}

function substringCondition({ verbs, test, ...traits }: SubstringTest): Definition<Finding> {
  return condition({
    ...traits,
    pure: true,
    noDescription: true,
    attributes: {
      string: required(text, 'The text to look in.'),
      substring: required(text, 'The text to look for.'),
      casesensitive: optional(flag, 'Whether letter case counts.', true),
    },
    positional: ['string', 'substring'],
    evaluate({ string, substring, casesensitive }) {
      const holds = casesensitive
        ? test(string, substring)
        : test(string.toLowerCase(), substring.toLowerCase())
      return finding(holds, `${quote(string)} ${verbs[holds ? 0 : 1]} ${quote(substring)}`)
    },
  })
}

export const contains = substringCondition({
  name: 'contains',
  summary: 'One text occurs in another.',
  example: "contains(github.event.head_commit.message, '[deploy]')",
  verbs: ['has', 'does not have'],
  test: (string, substring) => string.includes(substring),
})

export const startsWith = substringCondition({
  name: 'startsWith',
  summary: 'A text starts with another.',
  example: "startsWith(github.ref, 'refs/tags/v')",
  verbs: ['starts with', 'does not start with'],
  test: (string, substring) => string.startsWith(substring),
})

export const endsWith = substringCondition({
  name: 'endsWith',
  summary: 'A text ends with another.',
  example: "not endsWith(xml('pom.xml').project.version, '-SNAPSHOT')",
  verbs: ['ends with', 'does not end with'],
  test: (string, substring) => string.endsWith(substring),
})
