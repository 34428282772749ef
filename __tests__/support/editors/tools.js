import { createRequire } from 'node:module'
import path from 'node:path'
import { ROOT } from '../run.js'

const FOLDER = path.join(ROOT, '.tools/code-server')

/** .ci/run writes this file last, once VS Code and the packages beside it are ready. */
export const INSTALLED = path.join(FOLDER, 'installed')
export const PACKAGES = path.join(FOLDER, 'node_modules')
export const CODE_SERVER = path.join(PACKAGES, 'code-server')
export const VSCODE = path.join(CODE_SERVER, 'lib/vscode')

/** Resolves VS Code's own packages first, and then those that .ci/run installs beside it. */
export const requireTool = createRequire(path.join(VSCODE, 'package.json'))
