import fs from 'node:fs'
import zlib from 'node:zlib'
import { GateError } from '../../support/errors.js'
import { fileError } from '../../support/read-file.js'
import type { Container, Item } from './containers.js'

const MAGIC = 0xcafedada
const HEADER_SIZE = 28
const HASH_MULTIPLIER = 0x01000193
const COMPRESSED_HEADER_SIZE = 29
const COMPRESSOR_NAME_AT = 20
/** A location's attributes, in the order of their codes. */
const ATTRIBUTES = ['end', 'module', 'parent', 'base', 'extension', 'offset', 'packedSize', 'size'] as const
/** Modules that a program on the class path does not see by default. */
const NOT_RESOLVED = /^jdk\.(incubator\.|internal\.vm\.|graal\.|hotspot\.agent$|jcmd$)/

type Location = Record<(typeof ATTRIBUTES)[number], number>

const hash = (name: string, seed: number): number =>
  Buffer.from(name).reduce((value, byte) => Math.imul(value, HASH_MULTIPLIER) ^ byte, seed) & 0x7fffffff

/** The classes of Java 9 and later, from the file `lib/modules`: a hash table of names, then their content. */
export class RuntimeImage implements Container {
  readonly alsoSearched = []
  private readonly isLittleEndian: boolean
  private readonly index: Buffer
  private readonly tableLength: number
  private readonly locationsAt: number
  private readonly stringsAt: number

  constructor(
    private readonly file: string,
    private readonly place: string,
  ) {
    const header = this.read(0, HEADER_SIZE)
    this.isLittleEndian = header.readUInt32LE() === MAGIC
    if (this.int(header, 0) >>> 0 !== MAGIC || this.int(header, 4) >> 16 !== 1)
      throw new GateError(`${file} is not in a known format, so the classes of this Java cannot be read`)
    this.tableLength = this.int(header, 16)
    this.locationsAt = HEADER_SIZE + 8 * this.tableLength
    this.stringsAt = this.locationsAt + this.int(header, 20)
    this.index = this.read(0, this.stringsAt + this.int(header, 24))
  }

  /** Modules encapsulate their resources, so only class files can be found. */
  find(name: string): Item | undefined {
    if (!name.endsWith('.class')) return undefined
    for (const module of this.modulesOf(name.split('/').slice(0, -1).join('.'))) {
      const location = NOT_RESOLVED.test(module) ? undefined : this.locate(`/${module}/${name}`)
      if (location) return { place: this.place, open: () => [this.content(location)] }
    }
    return undefined
  }

  private modulesOf(packageName: string): string[] {
    const location = this.locate(`/packages/${packageName}`)
    const pairs = location ? this.content(location) : Buffer.alloc(0)
    return Array.from({ length: pairs.length / 8 }, (_, pair) => this.string(this.int(pairs, pair * 8 + 4)))
  }

  private locate(name: string): Location | undefined {
    const redirect = this.int(this.index, HEADER_SIZE + 4 * (hash(name, HASH_MULTIPLIER) % this.tableLength))
    if (redirect === 0) return undefined
    const slot = redirect < 0 ? -1 - redirect : hash(name, redirect) % this.tableLength
    const location = this.locationAt(this.int(this.index, HEADER_SIZE + 4 * (this.tableLength + slot)))
    return this.nameOf(location) === name ? location : undefined
  }

  private locationAt(offset: number): Location {
    const location = Object.fromEntries(ATTRIBUTES.map((key) => [key, 0])) as Location
    for (let at = this.locationsAt + offset; ;) {
      const code = this.index.readUInt8(at++)
      const key = ATTRIBUTES[code >> 3] ?? 'end'
      if (key === 'end') return location
      for (let left = code & 7; left >= 0; left--)
        location[key] = location[key] * 256 + this.index.readUInt8(at++)
    }
  }

  private nameOf({ module, parent, base, extension }: Location): string {
    const piece = (offset: number, before: string, after: string): string =>
      offset ? before + this.string(offset) + after : ''
    return piece(module, '/', '/') + piece(parent, '', '/') + this.string(base) + piece(extension, '.', '')
  }

  private content({ offset, packedSize, size }: Location): Buffer {
    const bytes = this.read(this.index.length + offset, packedSize || size)
    if (!packedSize) return bytes
    if (this.string(this.int(bytes, COMPRESSOR_NAME_AT)) !== 'zip')
      throw new GateError(`${this.file} is compressed by a method other than zip, and cannot be read`)
    return zlib.inflateSync(bytes.subarray(COMPRESSED_HEADER_SIZE))
  }

  private string(offset: number): string {
    const start = this.stringsAt + offset
    return this.index.toString('utf8', start, this.index.indexOf(0, start))
  }

  private int(bytes: Buffer, offset: number): number {
    return this.isLittleEndian ? bytes.readInt32LE(offset) : bytes.readInt32BE(offset)
  }

  private read(position: number, length: number): Buffer {
    let descriptor: number | undefined
    try {
      descriptor = fs.openSync(this.file, 'r')
      const bytes = Buffer.alloc(length)
      fs.readSync(descriptor, bytes, 0, length, position)
      return bytes
    } catch (error) {
      throw fileError(error, this.file)
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor)
    }
  }
}
