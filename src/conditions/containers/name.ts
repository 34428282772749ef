import { searchTerm, textType } from '../../engine/declaring/attributes.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

/** Nothing could have any other name, so `not` would always pass. `docker ps -q` gives an empty one. */
export const dockerName = searchTerm(
  textType('name', (value) => {
    const name = value.trim().replace(/^\//, '')
    if (/^[\w.-]+$/.test(name)) return name
    throw new GateError(`${quote(value)} is not a name in Docker, which has only letters, digits, _, . and -`)
  }),
)
