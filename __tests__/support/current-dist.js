import { requireCurrentDist } from '../../scripts/build-inputs.js'
import { ROOT } from './run.js'

export const setup = () => requireCurrentDist(ROOT)
