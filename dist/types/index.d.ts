import type { CheckOptions, Options } from './gate/options.js';
import type { Report, SourceProblem } from './report/types.js';
export type { AttributeDeclaration, CustomAnswer, CustomCondition, CustomContext, } from './conditions/custom/types.js';
export { defineCondition } from './gate/custom.js';
export type { CheckOptions, Duration, Options } from './gate/options.js';
export type { CheckReport, Doubt, Evidence, Explanation, Link, Location, Problem, Report, Result, SourceProblem, } from './report/types.js';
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
/**
 * All the problems of a source, in the order of their places. It runs nothing, reads no file and loads no plugin.
 * It rejects only for an argument of the wrong type, or a source beyond the limit of size.
 */
export declare const check: (source: string, options?: CheckOptions) => Promise<SourceProblem[]>;
