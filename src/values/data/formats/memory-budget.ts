import { GateError } from '../../../support/errors.js'
import { formatMebibytes, MAX_DATA_BYTES } from '../../../support/limits.js'

/** The data exceeds one of the documented limits. */
export class TooLarge extends GateError {}

/** The keys of an object so far. In V8, objects with the same keys in the same order share one hidden class. */
export interface Shape {
  size: number
  next?: Map<string, Shape>
}

const UNSHARED_KEY_BYTES = 130
const MOST_SHAPES = 20_000

/** Counts the bytes that parsed data is estimated to take, and ends the parse before the heap is full. */
export class MemoryBudget {
  readonly emptyShape: Shape = { size: 0 }
  private shapes = 0
  private spent = 0
  private limit = MAX_DATA_BYTES

  spend(bytes: number): void {
    if ((this.spent += bytes) <= this.limit) return
    const heap = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit
    this.limit = Math.max(this.limit, Math.floor(heap / 4 / 2 ** 20) * 2 ** 20)
    if (this.spent <= this.limit) return
    throw new TooLarge(`its data needs more memory than the limit of ${formatMebibytes(this.limit)}`)
  }

  /** Returns the shape with one more key, or undefined if the object is assumed to share its shape with no other. */
  addKey(shape: Shape | undefined, key: string, mostKeys: number): Shape | undefined {
    const known = shape?.next?.get(key)
    if (known) return known
    this.spend(UNSHARED_KEY_BYTES + key.length)
    if (!shape || shape.size >= mostKeys || ++this.shapes > MOST_SHAPES) return undefined
    const added = { size: shape.size + 1 }
    ;(shape.next ??= new Map()).set(key, added)
    return added
  }
}
