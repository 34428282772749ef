import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { MAPPER } from '../kinds.js'

export const scriptmapper = define(MAPPER, {
  name: 'scriptmapper',
  summary: 'Refused.',
  hidden: true,
  unchecked: 'everything',
  evaluate() {
    throw new GateError('scriptmapper is not supported; use regexpmapper or filtermapper')
  },
})
