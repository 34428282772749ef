import { define, type Definition } from '../../engine/declaring/definition.js'
import { type Kind, TASK } from '../../engine/declaring/kinds.js'
import { STRING_FILTER } from '../../resources/filters/kinds.js'
import { COLLECTION } from '../../resources/kinds.js'
import { GateError } from '../../support/errors.js'
import { IGNORED_TASKS, REFUSED_TASKS, REFUSED_TYPES } from './lists.js'

const NOT_IMPLEMENTED = 'is a part of Ant that antgate does not implement'

/** Only refused tasks use these types, so no slot accepts this kind. */
const UNUSED_TYPE: Kind = {
  name: 'data type that antgate does not implement',
  referable: true,
  toText: () => '',
}

const TYPE_KINDS: Record<keyof typeof REFUSED_TYPES, Kind> = {
  other: UNUSED_TYPE,
  collections: COLLECTION,
  filters: { name: 'filter', parent: STRING_FILTER, referable: true },
}

/** Declares elements that throw `reason` as an error. Without a reason, the elements do nothing. */
const declare = (kind: Kind, names: string, reason?: string): Definition[] =>
  names.split(' ').map((name) =>
    define(kind, {
      name,
      summary: reason ?? 'is ignored',
      hidden: true,
      pure: true,
      exactCase: kind === TASK,
      unchecked: 'everything',
      evaluate() {
        if (reason) throw new GateError(`<${name}> ${reason}`)
      },
    }),
  )

export const refusedElements: Record<string, Definition> = Object.fromEntries(
  [
    ...REFUSED_TASKS.flatMap(({ names, reason }) => declare(TASK, names, reason)),
    ...declare(TASK, IGNORED_TASKS),
    ...Object.entries(TYPE_KINDS).flatMap(([key, kind]) =>
      declare(kind, REFUSED_TYPES[key as keyof typeof TYPE_KINDS], NOT_IMPLEMENTED),
    ),
  ].map((definition) => [definition.name, definition]),
)
