import type { AttributeType } from '../../../engine/declaring/attributes.js'
import { searchTerm, textType } from '../../../engine/declaring/attributes.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'

/** The segments `.` and `..` are refused, so that an interpolated value cannot change the route. */
export const apiPath: AttributeType<string> = searchTerm(
  textType('text', (text) => {
    if (/^([a-z]+:)?\/\//i.test(text))
      throw new GateError(
        "api() takes a path, since the token goes only to GitHub's API; for an address, write json(url(…))",
      )
    if (/\p{Cc}/u.test(text) || /(^|\/)(\.|%2e){1,2}(\/|$)/i.test(text.replace(/\?.*/, '')))
      throw new GateError(`${quote(text)} is no path of the API, as it holds . or .. or a control character`)
    return text
  }),
)
