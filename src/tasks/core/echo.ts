import { content, file, flag, oneOf, optional, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'

export const echo = task({
  name: 'echo',
  summary: 'Writes a message to the log. While waiting, it is repeated only if it changes.',
  example: '<echo message="Building ${github.ref_name}"/><os family="unix"/>',
  pure: true,
  attributes: {
    message: optional(text, 'The message.', ''),
    content: content('More of the message.'),
    level: optional(
      oneOf('error', 'warn', 'warning', 'info', 'verbose', 'debug'),
      '`verbose` and `debug` are not shown.',
    ),
    file: optional(file, 'Refused: nothing is written.'),
    output: optional(text, 'Refused: nothing is written.'),
    append: optional(flag, 'Has no effect without `file`.'),
    force: optional(flag, 'Has no effect without `file`.'),
    encoding: optional(text, 'Has no effect without `file`.'),
  },
  evaluate({ message, content, level, file, output }, { project }) {
    if (file !== undefined || output !== undefined)
      throw new GateError('<echo> would write a file, and antgate changes nothing')
    if (level !== 'verbose' && level !== 'debug') project.echo(message + content)
  },
})
