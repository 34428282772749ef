import type { Citation } from '../../engine/answers/explanation.js'

/** A number, and what stands behind it. */
export interface Tally extends Citation {
  count: number
}
