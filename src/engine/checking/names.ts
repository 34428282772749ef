import type { SourceRange } from '../../support/problems.js'
import { nearest, nearMissAmong } from '../../support/nearest.js'
import { LITERAL_WORDS } from '../../syntax/expression/tokens.js'
import { NULL } from '../model/absent.js'
import { ANY, DATA, TRUTH, type Type } from '../model/types.js'
import type { Call, Inferred } from '../declaring/call.js'
import { isContextName, membersOf, noSuchMember, adviseOnWorkflowContext } from '../state/runner-contexts.js'
import { CONTEXT_TYPES, CONTEXTS, VARIABLE } from './contexts.js'
import type { CheckScope, Names } from './scope.js'

/** One place where a name is read. */
export interface NameUse {
  name: string
  place: SourceRange
  /** The name is in XML text, where an unset name stays as written and is no error. */
  isInText: boolean
  report(code: Parameters<Call['report']>[0], message: string, fix?: string): void
  /** The type of the field that ends the first `length` characters of the name. */
  field(owner: Type, key: string, length: number): Promise<Type>
  /** Called when the name may refer to a check. */
  onCheck(): void
}

export const isProperty = (name: string, { mentioned }: Names, scope: CheckScope): boolean =>
  scope.run.given.has(name) ||
  (mentioned.has(name) && !/^(github|runner)\./.test(name)) ||
  scope.isBuiltIn(name)

async function withFields(type: Type, root: string, use: NameUse): Promise<Type> {
  let { length } = root
  for (const key of use.name
    .slice(length + 1)
    .split('.')
    .filter(Boolean))
    type = await use.field(type, key, (length += key.length + 1))
  return type
}

async function memberType(use: NameUse, names: Names, scope: CheckScope): Promise<Type> {
  const { run, contextTypes } = scope
  const { name } = use
  const [family = '', ...fields] = name.split('.')
  const context =
    /^env\.(GITHUB|RUNNER)_/.test(name) && name.slice('env.'.length).toLowerCase().replace('_', '.')
  if (context && Object.hasOwn(CONTEXT_TYPES, context))
    return memberType({ ...use, name: context }, names, scope)
  if (family === 'env') return VARIABLE
  if (family === 'github' && fields[0] === 'event')
    return withFields({ ...DATA, eventPath: [] }, 'github.event', use)
  const actual = run.sources[0]?.get(name)
  const type = Object.hasOwn(CONTEXT_TYPES, name) ? (contextTypes?.[name] ?? CONTEXT_TYPES[name]) : undefined
  // Runners other than GitHub's may set values outside the known set.
  if (type && actual && typeof actual === 'string' && type.findMismatch?.(actual, 'equals')) return VARIABLE
  if (actual !== undefined || membersOf(family).includes(fields.join('.'))) return type ?? VARIABLE
  const { message, problem } = noSuchMember(name)
  // Ant builds define their own properties with these prefixes, such as github.user.
  if (!names.isOpen && !use.isInText) use.report('unknown-name', message, problem?.fix)
  else if (nearMissAmong(fields.join('.'), membersOf(family))) use.report('near-name', message, problem?.fix)
  return ANY
}

function reportUnknown(use: NameUse, names: Names, { run, isRun, knowsProperties }: CheckScope): void {
  const { name } = use
  const [root = '', ...fields] = name.split('.')
  const defined = [...names.bound.keys(), ...names.checks, ...run.given.keys()]
  const isSure = knowsProperties && !isRun && !names.isOpen && !use.isInText
  const roots = fields.length > 0 ? CONTEXTS : LITERAL_WORDS
  const find = isSure ? nearest : nearMissAmong
  const similarRoot = find(root, [...names.bound.keys(), ...roots])
  const meant = find(name, defined) ?? (similarRoot && [similarRoot, ...fields].join('.'))
  const advice = meant ? `did you mean ${meant}?` : 'text needs quotes, and a property must be given'
  if (isSure) use.report('unknown-name', `unknown name ${name}; ${advice}`, meant)
  else if (meant && !names.isOpen) use.report('near-name', `nothing here sets ${name}; ${advice}`, meant)
}

/** Resolves a dotted name, in the same order as a run does. */
export async function lookUpName(use: NameUse, names: Names, scope: CheckScope): Promise<Partial<Inferred>> {
  const { name } = use
  const root = name.replace(/\..*/s, '')
  const bound = names.bound.get(root)
  if (bound && root === name) {
    // Problems should point at this use of the name, and not at its definition.
    return { ...bound, ...use.place, label: name }
  }
  // Even with a value entry `user`, `user.home` may still mean the property.
  if (isProperty(name, names, scope)) return { type: bound ? ANY : VARIABLE }
  if (bound && use.isInText) return { type: ANY }
  if (bound) return { type: await withFields(bound.type, root, use), isLiteral: bound.isLiteral }
  if (name === 'null') return { type: { name, kinds: ['absent'] }, isLiteral: true, value: NULL }
  if (names.checks.has(name)) {
    use.onCheck()
    // A property of the same name would take precedence.
    return scope.knowsProperties && !names.isOpen ? { type: TRUTH, condition: {} } : { type: ANY }
  }
  const unseen = adviseOnWorkflowContext(name)
  if (unseen) {
    const isSure = !names.isOpen && !use.isInText && (root !== name || scope.knowsProperties)
    if (isSure) use.report('unseen-context', unseen)
    return { type: ANY }
  }
  if (isContextName(name)) return { type: await memberType(use, names, scope) }
  reportUnknown(use, names, scope)
  return { type: VARIABLE }
}
