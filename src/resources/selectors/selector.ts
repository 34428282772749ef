import { optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import type { Kind } from '../../engine/declaring/kinds.js'
import { maybe } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { guardAttributes } from '../guards.js'
import { FILE_SELECTOR, type FileSelector, NAMED_SELECTOR } from '../kinds.js'
import { exampleWith, createSelector } from './create-selector.js'

interface Holder extends FileSelector {
  /** The nested selector, which is kept for `refid` when `if` or `unless` disables this one. */
  held?: FileSelector
}

const HOLDER: Kind<Holder> = { ...NAMED_SELECTOR, parent: NAMED_SELECTOR }

export const selector = define(HOLDER, {
  name: 'selector',
  summary: 'Wraps a selector to give it an `id`, `if` or `unless`. When disabled, it selects nothing.',
  example: exampleWith("selector(executable(), unless='skip.scripts')"),
  attributes: {
    ...guardAttributes,
    refid: optional(
      text,
      'The id of another `<selector>`. As in Ant, the `if` and `unless` of that selector are ignored.',
    ),
  },
  children: { selector: maybe(FILE_SELECTOR, 'The selector. Without one, everything is selected.') },
  async evaluate(input, context) {
    let held = input.selector ?? createSelector('anything', () => true)
    if (input.refid !== undefined) {
      if (input.selector) throw new GateError('selector takes refid or a nested selector, not both')
      const other = await context.dereference(input.refid, HOLDER)
      held = other.held ?? other
    }
    if (context.project.properties.allows(input.if, input.unless)) return held
    return Object.assign(
      createSelector('nothing, since if or unless switches the selector off', () => false),
      { held },
    )
  },
})
