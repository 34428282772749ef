import v8 from 'node:v8'
import { ownProcess } from './own-process.js'

/** In V8's unit, which is roughly bytes of code run: a few hundred responses, or a moment of real computing. */
const TIERING_BUDGET = 200_000_000

/**
 * Undici's WebAssembly parser is one huge function, which V8 starts to optimise at the very first response.
 * That takes longer than all the rest of a check, and the process cannot exit until it is done.
 * Call this after loading undici and before its first request: changing a flag voids Node's code cache.
 */
export function delayWasmOptimisation(): void {
  if (ownProcess.isOwned) v8.setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`)
}
