import { content, file, flag, oneOf, optional, required, text } from '../../../engine/declaring/attributes.js'
import type { Input } from '../../../engine/declaring/definition.js'
import { classpathAttributes } from '../../../resources/java/class-path.js'

/** The attributes that `<scriptcondition>` and `<scriptdef>` share. */
export const scriptAttributes = {
  language: required(text, '`javascript`, or any language that the installed Ant has an engine for.'),
  script: content('The script; `${…}` stays as it is.', 'verbatim'),
  src: optional(file, 'A script file, which runs before the inline script.'),
  encoding: optional(text, 'The encoding of `src`.'),
  setbeans: optional(flag, 'Whether properties and references are variables of the script.', true),
  manager: optional(oneOf('auto', 'bsf', 'javax'), 'How Ant finds the engine.', 'auto'),
  ...classpathAttributes,
}

export type Script = Omit<Input<typeof scriptAttributes>, 'classpathref'>
