import { verdict } from '../../engine/model/explanation.js'
import { anyValue, flag, required, usedAs } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { itemList } from '../../engine/declaring/lists.js'
import { SYNTAX } from '../../syntax/tree.js'
import { findItem } from '../comparing/membership.js'
import { sideOf } from '../comparing/equality.js'
import { checkMembership } from '../comparing/checking.js'

export const isIn = condition({
  name: SYNTAX.in,
  summary: '`x in list`, and `x not in list`.',
  hidden: true,
  pure: true,
  isFoldable: true,
  attributes: {
    item: required(usedAs('carried', anyValue), 'What to look for.'),
    list: required(usedAs('carried', itemList), 'The list to look in.'),
    wanted: required(flag, 'False for `not in`.'),
  },
  check: (call) => checkMembership(call.operand('item'), call.operand('list'), call),
  evaluate({ item, list: { whole, items }, wanted }, context) {
    const found = findItem(
      sideOf(item, 'item', context),
      { ...sideOf(whole, 'list', context), items },
      undefined,
      context,
    )
    const holds = found.holds === wanted
    return verdict(holds, `is ${holds}: ${found.reason}`)
  },
})
