import { optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition, type Input, task } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { rawAttribute } from '../../syntax/tree.js'
import { decide } from '../../engine/declaring/decide.js'
import { type VersionTest, versionTest } from './dewey.js'
import { installedAnt } from '../../java/ant/installed-versions.js'

const bounds = {
  atleast: optional(searchTerm(text), 'The minimum version.'),
  exactly: optional(searchTerm(text), 'The exact version.'),
}

function testOf({ atleast, exactly }: Input<typeof bounds>): VersionTest | undefined {
  if (atleast !== undefined && exactly !== undefined)
    throw new GateError('antversion takes atleast or exactly, not both')
  return versionTest({ atleast, exactly })
}

export const antversion = condition({
  name: 'antversion',
  summary:
    'The installed Ant has this version. If Ant is not installed, the version that antgate implements is tested.',
  example: "antversion(atleast='1.10')",
  exactCase: true,
  attributes: { ...bounds, property: optional(text, 'Has no effect in a nested condition.') },
  positional: ['atleast'],
  async evaluate(input, context) {
    const test = testOf(input)
    if (!test) throw new GateError('antversion needs atleast or exactly')
    const { version, seen } = await installedAnt(context)
    return test(version, seen)
  },
})

export const antversionTask = task({
  name: 'antversion',
  summary:
    "Sets a property, and an output of the same name, to Ant's version, if that is within the bound given.",
  example: '<antversion property="ant" atleast="1.10"/>',
  attributes: { ...bounds, property: required(text, 'The property to set.') },
  isStatementHere: (element) => rawAttribute(element, 'property') !== undefined,
  async evaluate(input, context) {
    const test = testOf(input)
    const { version, seen } = await installedAnt(context)
    const found = test?.(version, seen) ?? verdict(true, seen)
    return decide(context, found, input.property, found.holds ? version : undefined)
  },
})
