import { regexText } from '../../java/regex/attribute.js'
import { file, integer, optional, searchTerm, text, withEffect } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'

export const socket = condition({
  name: 'socket',
  summary: 'A TCP port or a Unix socket accepts connections, and perhaps gives a certain answer.',
  example: "socket('localhost:11211', send='version\\r\\n', expect='^VERSION')",
  readsFiles: false,
  attributes: {
    server: optional(searchTerm(text), 'The host name or address, or `host:port`.'),
    port: optional(integer, 'The port.'),
    path: optional(file, 'A Unix socket or a Windows named pipe, in place of `server` and `port`.'),
    send: withEffect(
      optional(text, 'A text to send, in which `\\r` and `\\n` are line ends and `\\\\` is a backslash.'),
    ),
    expect: optional(regexText, 'A Java regular expression that must be found in the answer.'),
    readTimeout: optional(
      integer,
      'With `expect`: the milliseconds of silence after which it is false, normally 1000 once an answer has begun.',
    ),
  },
  positional: ['server', 'port'],
  async evaluate(input, context) {
    const { checkSocket } = await import('./socket-check.js')
    return checkSocket(input, context)
  },
})
