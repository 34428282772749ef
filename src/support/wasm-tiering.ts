import v8 from 'node:v8'
import { ownProcess } from './own-process.js'

/** The unit is roughly bytes of executed code. This covers a few hundred responses, or a short real computation. */
const TIERING_BUDGET = 200_000_000

/**
 * Undici's WebAssembly parser is one huge function, which V8 starts to optimise at the first response. That takes
 * longer than the rest of a check, and the process cannot exit until it is done.
 * Call this after loading undici and before its first request, because changing a flag invalidates Node's code
 * cache.
 */
export function delayWasmOptimisation(): void {
  if (ownProcess.isOwned) v8.setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`)
}
