import { afterAll } from 'vitest'
import { endStragglers } from './run.js'

afterAll(endStragglers)
