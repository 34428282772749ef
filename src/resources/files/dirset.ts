import { define } from '../../engine/declaring/definition.js'
import { DIRSET } from '../kinds.js'
import { fileSetOf } from './scanning.js'
import { fileSetAttributes, fileSetSlots } from './scan-input.js'

export const dirset = define(DIRSET, {
  name: 'dirset',
  summary: 'The folders under a folder, itself included, that match patterns and pass selectors.',
  example: "count(dirset('packages', includes='*')) > 1",
  attributes: fileSetAttributes,
  positional: ['dir', 'includes'],
  children: fileSetSlots,
  evaluate: (input, context) => fileSetOf(input, context, 'folders'),
})
