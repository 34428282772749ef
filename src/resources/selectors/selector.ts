import { optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import type { Kind } from '../../engine/declaring/kinds.js'
import { maybe } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { guardAttributes } from '../guards.js'
import { FILE_SELECTOR, type FileSelector, NAMED_SELECTOR } from '../kinds.js'
import { exampleWith, selecting } from './selecting.js'

interface Holder extends FileSelector {
  /** What it holds where it is switched off. */
  held?: FileSelector
}

const HOLDER: Kind<Holder> = { ...NAMED_SELECTOR, parent: NAMED_SELECTOR }

export const selector = define(HOLDER, {
  name: 'selector',
  summary: 'Holds a selector, to give it an `id` or to switch it off. Switched off, it selects nothing.',
  example: exampleWith("selector(executable(), unless='skip.scripts')"),
  attributes: {
    ...guardAttributes,
    refid: optional(
      text,
      "The id of another one. As in Ant, this one's `if` and `unless` count, and not the other's.",
    ),
  },
  children: { selector: maybe(FILE_SELECTOR, 'The selector. Without one, everything is selected.') },
  async evaluate(input, context) {
    let held = input.selector ?? selecting('anything', () => true)
    if (input.refid !== undefined) {
      if (input.selector) throw new GateError('selector takes refid or a nested selector, not both')
      const other = await context.dereference(input.refid, HOLDER)
      held = other.held ?? other
    }
    if (context.project.properties.allows(input.if, input.unless)) return held
    return Object.assign(
      selecting('nothing, since if or unless switches the selector off', () => false),
      { held },
    )
  },
})
