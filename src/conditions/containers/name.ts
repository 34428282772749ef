import { searchTerm, textType } from '../../engine/declaring/attributes.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

/**
 * An invalid name is an error, because no container could match it and `not` would always pass. An empty name
 * can come from `docker ps -q`.
 */
export const dockerName = searchTerm(
  textType('name', (value) => {
    const name = value.trim().replace(/^\//, '')
    if (/^[\w.-]+$/.test(name)) return name
    throw new GateError(`${quote(value)} is not a name in Docker, which has only letters, digits, _, . and -`)
  }),
)
