import { GateError, raise } from '../../support/errors.js'
import type { Element } from '../../syntax/tree.js'
import { ANY } from '../model/types.js'
import type { Definition } from '../declaring/definition.js'
import { VALUE } from '../declaring/kinds.js'
import type { Node } from '../declaring/node.js'

/** A placeholder for an element that could not be bound, so that the checker can continue. */
export const UNKNOWN: Definition = {
  kind: VALUE,
  name: '(unknown)',
  summary: '',
  gives: ANY,
  unchecked: 'everything',
  attributes: {},
  positional: [],
  children: {},
  evaluate: () => raise(new GateError('this could not be checked')),
}

export const unknownNode = (element: Element): Node => ({
  definition: UNKNOWN,
  element,
  attributes: [],
  children: [],
  guards: [],
})
