import { requireCurrentDist } from '../../scripts/build-inputs.js'
import { ROOT } from './run.js'

export function setup() {
  try {
    requireCurrentDist(ROOT)
  } catch ({ message }) {
    // Vitest would print a thrown error below a misleading "No test files found".
    console.error(message)
    process.exit(1)
  }
}
