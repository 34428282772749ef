import {
  boolCoreTag,
  boolYaml11Tag,
  floatCoreTag,
  floatYaml11Tag,
  intCoreTag,
  intYaml11Tag,
  NOT_RESOLVED,
  nullCoreTag,
  nullYaml11Tag,
  type ScalarTagDefinition,
} from 'js-yaml'
import { Numeral } from '../../../../engine/model/value.js'

type Plain = number | boolean | null
export type Types = ScalarTagDefinition<Plain>[]

export const CORE_TYPES: Types = [nullCoreTag, boolCoreTag, intCoreTag, floatCoreTag]
/** For a document that begins with `%YAML 1.1`. */
export const YAML_1_1_TYPES: Types = [nullYaml11Tag, boolYaml11Tag, intYaml11Tag, floatYaml11Tag]

const MAY_BE_TYPED = /^(?:[-+.\d~]|[a-z]{0,5}$)/i

/** `tag` is as written. An unknown tag, such as CloudFormation's `!Ref`, leaves the text as it is. */
export function resolveScalar(text: string, tag: string, types: Types): string | Plain | Numeral {
  if (!MAY_BE_TYPED.test(text)) return text
  const tagName = tag.replace(/^!!/, 'tag:yaml.org,2002:').replace(/^!<(.*)>$/, '$1')
  for (const type of types) {
    const value =
      tag === '' || tagName === type.tagName ? type.resolve(text, tag !== '', type.tagName) : NOT_RESOLVED
    if (typeof value === 'number' && String(value) !== text) return new Numeral(text, value)
    if (value !== NOT_RESOLVED) return value
  }
  return text
}
