import { TEXT } from '../../engine/model/types.js'
import { required, inputText } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'

const conversion = (name: string, summary: string, example: string, convert: (text: string) => string) =>
  valueFunction({
    name,
    summary,
    example,
    gives: TEXT,
    pure: true,
    derivesFromArguments: true,
    attributes: { text: required(inputText, 'The text.') },
    positional: ['text'],
    evaluate: ({ text }) => convert(text),
  })

export const trim = conversion(
  'trim',
  'A text without the white space at its ends.',
  "trim(github.event.comment.body) == '/deploy'",
  (text) => text.trim(),
)
export const lower = conversion('lower', 'A text in lower case.', "lower(runner.os) == 'linux'", (text) =>
  text.toLowerCase(),
)
export const upper = conversion('upper', 'A text in upper case.', "upper(env.STAGE) == 'PROD'", (text) =>
  text.toUpperCase(),
)
