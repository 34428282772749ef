import { define } from '../../engine/definition.js'
import { FILESET } from '../kinds.js'
import { fileSetAttributes, fileSetOf, fileSetSlots } from './scanning.js'

export const fileset = define(FILESET, {
  name: 'fileset',
  summary: 'The files under a folder that match patterns and pass selectors.',
  example: "count(fileset('dist', includes='*.tgz')) == 1",
  attributes: fileSetAttributes,
  positional: ['dir', 'includes'],
  children: fileSetSlots,
  evaluate: (input, context) => fileSetOf(input, context),
})
