import { required, text } from '../../engine/declaring/attributes.js'
import { part } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { isPrintable } from '../../support/unprintable.js'
import { quote } from '../../support/wording.js'

import type { Header } from '../../net/request-attributes.js'

const CREDENTIAL_HEADER = /auth|cookie|token|secret|passw|key|session|signature|credential|jwt/
const SET_BY_THE_CONNECTION = ['content-length', 'transfer-encoding', 'keep-alive', 'upgrade', 'expect']

const header = part({
  name: 'header',
  summary: 'A header to send. If it carries credentials, its value is never shown.',
  attributes: { name: required(text, 'Its name.'), value: required(text, 'Its value.') },
  positional: ['name', 'value'],
  evaluate({ name: written, value }, { project }): Header {
    const name = written.toLowerCase()
    if (CREDENTIAL_HEADER.test(name)) {
      for (const secret of [value, value.replace(/^\s*(basic|bearer|token)\s+/i, '')])
        project.run.secrets.add(secret, 'credential')
    }
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new GateError("a header's name is one word, without a colon", { attribute: 'name' })
    if (SET_BY_THE_CONNECTION.includes(name))
      throw new GateError(`the header ${quote(written)} cannot be set`, { attribute: 'name' })
    if (!isPrintable(value)) {
      const message = `the value of the header ${written} holds a line end or another control character`
      throw new GateError(message, { attribute: 'value' })
    }
    return { name, value: value.trim() }
  },
})

export const headerSlot = { header: many(header, 'Headers to send.') }
