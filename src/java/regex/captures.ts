/**
 * Java keeps what a group captured in an earlier iteration of a loop, and sometimes after backtracking;
 * JavaScript resets both. This file finds the groups and back references for which that could change the
 * result.
 */
import { unsupported } from './errors.js'
import { canBeEmpty, isDeterministic } from './shape.js'
import { childrenOf, type Group, type Reference, type RegexNode, type Repeat } from './tree.js'

/** When Java may report another value for a group than JavaScript does. */
export type Divergence = 'never' | 'when-unset' | 'always'

export interface Capture {
  group: Group
  divergence: Divergence
  inLoop: boolean
}

export interface Captures {
  groups: Map<number, Capture>
  /** References whose group may be unset. Java then fails, while JavaScript would match the empty string. */
  mayBeUnset: Set<Reference>
}

interface Place {
  divergence: Divergence
  inLoop: boolean
  inLookBehind: boolean
}

export function analyseCaptures(root: RegexNode): Captures {
  const captures: Captures = { groups: new Map(), mayBeUnset: new Set() }
  findGroups(root, { divergence: 'never', inLoop: false, inLookBehind: false }, captures.groups)
  checkReferences(root, [], captures)
  return captures
}

function findGroups(node: RegexNode, place: Place, groups: Map<number, Capture>): void {
  if (node.kind === 'group')
    groups.set(node.number, { group: node, divergence: place.divergence, inLoop: place.inLoop })
  const inner: Place = {
    divergence: worse(place.divergence, divergenceInside(node, place)),
    inLoop: place.inLoop || (node.kind === 'repeat' && node.max > 1),
    inLookBehind: place.inLookBehind || (node.kind === 'look' && node.behind),
  }
  if (node.kind === 'repeat' && node.max > 1 && node.body.kind === 'group' && isDeterministic(node.body)) {
    // When such a loop backtracks, Java restores the repeated group but not the groups inside it.
    groups.set(node.body.number, { group: node.body, divergence: inner.divergence, inLoop: true })
    findGroups(
      node.body.body,
      { ...inner, divergence: worse(inner.divergence, backtrackingDivergence(node)) },
      groups,
    )
    return
  }
  if (node.kind === 'repeat' && node.max > 1 && isDeterministic(node.body)) {
    inner.divergence = worse(inner.divergence, backtrackingDivergence(node))
  }
  for (const child of childrenOf(node)) findGroups(child, inner, groups)
}

function backtrackingDivergence({ min, max }: Repeat): Divergence {
  return min === max ? 'when-unset' : 'always'
}

function divergenceInside(node: RegexNode, { inLoop, inLookBehind }: Place): Divergence {
  switch (node.kind) {
    case 'look':
      // Java tries the shortest look-behind first, while JavaScript matches from right to left.
      return inLoop || (node.behind && !isDeterministic(node.body)) ? 'always' : 'when-unset'
    case 'atomic':
      return inLoop ? 'always' : 'when-unset'
    case 'choice':
      return inLoop ? 'when-unset' : 'never'
    case 'repeat':
      if (node.max > 1 && (inLookBehind || canBeEmpty(node.body))) return 'always'
      if (node.max > 1 && inLoop && isDeterministic(node.body)) return 'always'
      if (node.max === 1 && node.min === 1 && isDeterministic(node.body))
        return inLoop ? 'always' : 'when-unset'
      return inLoop && node.min === 0 ? 'when-unset' : 'never'
    default:
      return 'never'
  }
}

function worse(a: Divergence, b: Divergence): Divergence {
  return a === 'always' || b === 'never' ? a : b
}

/** `set` lists the groups that have certainly captured before this node. It grows during the traversal. */
function checkReferences(node: RegexNode, set: number[], captures: Captures): void {
  if (node.kind === 'reference') return checkReference(node, set.includes(node.number), captures)
  const mayBeSkipped =
    node.kind === 'choice' ||
    (node.kind === 'repeat' && node.min === 0) ||
    (node.kind === 'look' && node.negated)
  const before = set.length
  for (const child of childrenOf(node)) {
    checkReferences(child, set, captures)
    if (mayBeSkipped) set.length = before
  }
  if (node.kind === 'group') set.push(node.number)
}

function checkReference(reference: Reference, certainlySet: boolean, captures: Captures): void {
  const capture = captures.groups.get(reference.number)
  if (!capture || (certainlySet && capture.divergence !== 'always')) return
  if (capture.divergence !== 'never' || (capture.inLoop && capture.group.position > reference.position)) {
    throw unsupported(reference.position, 'a back reference to a group that may hold an earlier attempt')
  }
  if (capture.inLoop && contains(capture.group, reference)) {
    throw unsupported(reference.position, 'a back reference inside its own group')
  }
  if (canBeEmpty(capture.group)) {
    throw unsupported(reference.position, 'a back reference to a group that may be either unset or empty')
  }
  captures.mayBeUnset.add(reference)
}

function contains(node: RegexNode, wanted: RegexNode): boolean {
  return node === wanted || childrenOf(node).some((child) => contains(child, wanted))
}
