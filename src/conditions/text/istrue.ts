import { type AttributeType, flag, required } from '../../engine/declaring/attributes.js'
import { condition, type Definition } from '../../engine/declaring/definition.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { isAntTrue } from '../../support/java-text.js'
import { quote } from '../../support/wording.js'
import { asBoolean, asText } from '../../engine/model/reading.js'
import { kindOf } from '../../engine/model/value.js'

const truthText: AttributeType<string> = {
  ...flag,
  name: 'text',
  reads: 'text',
  parse: (value) => asText(kindOf(value) === 'output' ? asBoolean(value) : value),
}

function truthCondition(wanted: boolean, summary: string): Definition<Verdict> {
  return condition({
    name: `is${wanted}`,
    summary,
    example: wanted ? 'istrue(env.DEPLOY)' : "isfalse(env.DRY_RUN || 'true')",
    pure: true,
    isFoldable: true,
    attributes: { value: required(truthText, 'The text to test.') },
    positional: ['value'],
    evaluate({ value }) {
      const isTrue = isAntTrue(value)
      return verdict(isTrue === wanted, `${quote(value)} is ${isTrue ? 'one' : 'none'} of true, yes and on`)
    },
  })
}

export const istrue = truthCondition(true, 'A text is `true`, `yes` or `on`, in any letter case.')
export const isfalse = truthCondition(false, 'A text is anything but `true`, `yes` or `on`.')
