// The action, the CLI and the library are built as one bundle, so that dist/ holds each dependency once.
export { check, defineCondition, evaluate } from './index.js'

export const runAction = async (): Promise<never> => (await import('./action/run.js')).runAction()

export const runPost = async (): Promise<void> => (await import('./action/post.js')).runPost()

export const runCli = async (version: string): Promise<void> => (await import('./cli/run.js')).runCli(version)
