import { GateError } from '../../support/errors.js'
import { CLASS_VERSION_OFFSET } from './installation.js'

export interface Member {
  name: string
  /** Its type or signature, as in `(Ljava/lang/String;)V`. */
  descriptor: string
  isPublic: boolean
  isStatic: boolean
  /** The field's value, if it is a compile-time constant. */
  constant?: string | number | bigint
}

export interface ClassFile {
  /** With dots, as in `java.util.Map$Entry`. */
  name: string
  /** The oldest Java that can load it, as in 8 or 17. */
  javaVersion: number
  isPublic: boolean
  /** Its interfaces, then its superclass: the order in which Java looks for an inherited field. */
  parents: string[]
  fields: Member[]
  methods: Member[]
}

const MAGIC = 0xcafebabe
const PUBLIC = 0x1
const STATIC = 0x8
const TAG = { utf8: 1, integer: 3, float: 4, long: 5, double: 6, class: 7, string: 8 }
/** The sizes of the constant pool entries that are skipped, by tag. */
const OTHER_SIZES: Record<number, number> = {
  9: 4,
  10: 4,
  11: 4,
  12: 4,
  15: 3,
  16: 2,
  17: 4,
  18: 4,
  19: 2,
  20: 2,
}

type Constant = string | number | bigint | { index: number } | undefined

/** Java's variant of UTF-8 encodes each UTF-16 unit by itself. */
const decodeModifiedUtf8 = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\xc0-\xdf].|[\xe0-\xef]../gs, (sequence) => {
    const [lead = 0, ...rest] = Buffer.from(sequence, 'latin1')
    return String.fromCharCode(rest.reduce((unit, byte) => (unit << 6) | (byte & 0x3f), lead & 0x1f))
  })

class Reader {
  private offset = 0
  private readonly pool: Constant[] = [undefined]

  constructor(private readonly bytes: Buffer) {}

  read(): ClassFile {
    if (this.take(4).readUInt32BE() !== MAGIC) throw new RangeError('no class file')
    const javaVersion = this.take(4).readUInt16BE(2) - CLASS_VERSION_OFFSET
    for (const count = this.short(); this.pool.length < count;) this.pool.push(...this.constants())
    const isPublic = (this.short() & PUBLIC) !== 0
    const name = this.className(this.short())
    const superclass = this.short()
    const parents = this.several(() => this.className(this.short()))
    if (superclass !== 0) parents.push(this.className(superclass))
    const fields = this.several(() => this.member())
    return { name, javaVersion, isPublic, parents, fields, methods: this.several(() => this.member()) }
  }

  /** A long or a double takes up two slots in the constant pool. */
  private constants(): Constant[] {
    const tag = this.take(1).readUInt8()
    if (tag === TAG.utf8) return [decodeModifiedUtf8(this.take(this.short()))]
    if (tag === TAG.integer) return [this.take(4).readInt32BE()]
    if (tag === TAG.float) return [this.take(4).readFloatBE()]
    if (tag === TAG.long) return [this.take(8).readBigInt64BE(), undefined]
    if (tag === TAG.double) return [this.take(8).readDoubleBE(), undefined]
    if (tag === TAG.class || tag === TAG.string) return [{ index: this.short() }]
    this.take(OTHER_SIZES[tag] ?? Infinity)
    return [undefined]
  }

  private member(): Member {
    const flags = this.short()
    const member: Member = {
      name: String(this.value(this.short())),
      descriptor: String(this.value(this.short())),
      isPublic: (flags & PUBLIC) !== 0,
      isStatic: (flags & STATIC) !== 0,
    }
    this.several(() => {
      const name = this.value(this.short())
      const body = this.take(this.take(4).readUInt32BE())
      if (name === 'ConstantValue') member.constant = this.value(body.readUInt16BE())
    })
    return member
  }

  private value(index: number): string | number | bigint {
    const entry = this.pool[index]
    const value = typeof entry === 'object' ? this.pool[entry.index] : entry
    if (value === undefined || typeof value === 'object') throw new RangeError('no such constant')
    return value
  }

  private className(index: number): string {
    return String(this.value(index)).replaceAll('/', '.')
  }

  private several<T>(readOne: () => T): T[] {
    return Array.from({ length: this.short() }, readOne)
  }

  private short(): number {
    return this.take(2).readUInt16BE()
  }

  private take(length: number): Buffer {
    if (this.offset + length > this.bytes.length) throw new RangeError('cut off')
    return this.bytes.subarray(this.offset, (this.offset += length))
  }
}

export function parseClassFile(bytes: Buffer, shownName: string): ClassFile {
  try {
    return new Reader(bytes).read()
  } catch {
    throw new GateError(`${shownName} is not a Java class file, or is damaged`)
  }
}
