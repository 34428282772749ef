import { afterAll } from 'vitest'
import { killLeftoverProcesses } from './run.js'

afterAll(killLeftoverProcesses)
