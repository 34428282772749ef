import type { Options } from './gate/options.js';
import type { Report } from './report/types.js';
export type { AttributeDeclaration, CustomAnswer, CustomCondition, CustomContext, } from './conditions/custom/types.js';
export { defineCondition } from './gate/custom.js';
export type { Duration, Options } from './gate/options.js';
export type { CheckReport, Doubt, Evidence, Explanation, Link, Location, Problem, Report, Result, } from './report/types.js';
/** The command of the option `start`. It runs until it is stopped, or this process ends. */
export interface Started {
    pid: number;
    /** The file that holds what it prints. */
    log: string;
    /** Ends it and its children, and removes the log. */
    stop(): Promise<void>;
}
/**
 * Evaluates an expression, a checklist or Ant XML. It never rejects: a mistake is a report whose result is `error`.
 * To read the source from `options.file`, pass `undefined` for it.
 * After a pass, `start` is the command of `options.start`; after anything else, that has been stopped.
 */
export declare function evaluate(source: string | undefined, options?: Options): Promise<Report & {
    start?: Started;
}>;
