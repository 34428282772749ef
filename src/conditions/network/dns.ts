import { optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { recordType } from './record-types.js'

export const dns = condition({
  name: 'dns',
  summary: 'A name resolves, perhaps to a certain record.',
  example: "dns('_acme-challenge.example.com', type='TXT', contains=env.CHALLENGE)",
  attributes: {
    name: required(searchTerm(text), 'The name to look up; for PTR, also an address.'),
    type: optional(recordType, 'The type of record; without it, any address, and the hosts file counts too.'),
    server: optional(
      searchTerm(text),
      "The name server, as `host` or `host:port`, in place of the system's.",
    ),
    contains: optional(
      searchTerm(text),
      'What a record must hold: in TXT any text, elsewhere whole numbers and labels.',
    ),
  },
  positional: ['name', 'type'],
  async evaluate(input, context) {
    const { checkDns } = await import('./dns-check.js')
    return checkDns(input, context)
  },
})
