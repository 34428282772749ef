import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { NotYet } from '../../support/errors.js'
import type { Member } from '../jvm/class-file.js'
import { quote } from '../../support/wording.js'
import type { ClassLoader, LoadedClass } from './class-loader.js'

/** The fields that Java hides from reflection. */
const HIDDEN_FIELD =
  /^java\.lang\.((ClassLoader|Module|reflect\.(AccessibleObject|Constructor|Field|Method))#.*|Class#(classLoader|classData)|System#security)$/

function membersOf(file: LoadedClass, kind: 'method' | 'field'): Member[] {
  return kind === 'method'
    ? file.methods.filter(({ name }) => !name.startsWith('<'))
    : file.fields.filter(({ name }) => !HIDDEN_FIELD.test(`${file.name}#${name}`))
}

/** Reflection loads every class that the members' signatures name, and fails where one is missing. */
async function checkSignatures(loader: ClassLoader, owner: LoadedClass, members: Member[]): Promise<void> {
  const descriptors = members.map(({ descriptor }) => descriptor.replaceAll('/', '.')).join('')
  for (const [, name = ''] of descriptors.matchAll(/L([^;]+);/g)) {
    const loaded = name.startsWith('java.') ? undefined : await loader.loadNeeded(name, [`${owner.name}()`])
    if (typeof loaded === 'string') throw new NotYet(`class ${owner.name} uses ${name}, but ${loaded}`)
  }
}

/** Works like Java's `getDeclaredMethods` and `getDeclaredFields`, which leave out inherited members. */
export async function declares(
  loader: ClassLoader,
  className: string,
  kind: 'method' | 'field',
  name: string,
): Promise<Verdict> {
  const file = await loader.load(className)
  if (typeof file === 'string') throw new NotYet(file)
  const members = membersOf(file, kind)
  await checkSignatures(loader, file, members)
  const has = (each: LoadedClass | undefined): boolean =>
    each !== undefined && membersOf(each, kind).some((member) => member.name === name)
  const subject = `class ${className} in ${file.place} declares`
  if (has(file)) return verdict(true, `${subject} the ${kind} ${name}`)
  const ancestor = [...(await loader.ancestry(file)).values()].find(has)
  const hint = ancestor ? `; ${ancestor.name}, which it builds on, does` : ''
  return verdict(false, `${subject} no ${kind} ${quote(name)}${hint}`)
}

/** Java's `Double.toString` and `Float.toString`. */
function decimalText(value: number, isFloat: boolean): string {
  if (!Number.isFinite(value)) return String(value)
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0'
  let digits = 2
  while (isFloat && Math.fround(Number(value.toPrecision(digits))) !== value) digits++
  const shortest = isFloat ? Number(value.toPrecision(digits)) : value
  const isPlain = Math.abs(shortest) >= 1e-3 && Math.abs(shortest) < 1e7
  const [mantissa = '', exponent] = (isPlain ? String(shortest) : shortest.toExponential()).split('e')
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}${exponent ? `E${Number(exponent)}` : ''}`
}

function constantText(descriptor: string, value: string | number | bigint): string {
  if (descriptor === 'Z') return String(value !== 0)
  if (descriptor === 'C') return String.fromCharCode(Number(value))
  return descriptor === 'F' || descriptor === 'D'
    ? decimalText(Number(value), descriptor === 'F')
    : String(value)
}

export type Constant = { text: string } | { missing: string } | 'computed'

/**
 * Finds a public static field by its qualified name. `computed` means that only running the class gives its
 * value.
 */
export async function findConstant(loader: ClassLoader, wholeName: string): Promise<Constant> {
  const [, className, name] = /^(.*)\.(.*)$/s.exec(wholeName) ?? []
  if (className === undefined) return { missing: `${quote(wholeName)} names no class` }
  const file = await loader.load(className)
  if (typeof file === 'string') return { missing: file }
  for (const owner of (await loader.ancestry(file)).values()) {
    const field = owner?.fields.find((each) => each.name === name && each.isPublic)
    if (!field) continue
    if (!field.isStatic || !owner?.isPublic) break
    return field.constant === undefined
      ? 'computed'
      : { text: constantText(field.descriptor, field.constant) }
  }
  return { missing: `class ${className} has no public static field ${name}` }
}
