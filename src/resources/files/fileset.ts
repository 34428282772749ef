import { define } from '../../engine/declaring/definition.js'
import { FILESET } from '../kinds.js'
import { fileSetOf } from './scanning.js'
import { fileSetAttributes, fileSetSlots } from './scan-input.js'

export const fileset = define(FILESET, {
  name: 'fileset',
  summary: 'The files under a folder that match patterns and pass selectors.',
  example: "count(fileset('dist', includes='*.tgz')) == 1",
  attributes: fileSetAttributes,
  positional: ['dir', 'includes'],
  children: fileSetSlots,
  evaluate: (input, context) => fileSetOf(input, context),
})
