import type { CheckOptions, Options } from './gate/options.js';
import type { Report, SourceProblem } from './report/types.js';
export type { AttributeDeclaration, CustomAnswer, CustomCondition, CustomContext, } from './conditions/custom/types.js';
export { defineCondition } from './gate/custom.js';
export type { CheckOptions, Duration, Options } from './gate/options.js';
export type { CheckReport, Doubt, Evidence, Explanation, Link, Location, Problem, Report, Result, SourceProblem, } from './report/types.js';
/** The command of the option `start`. It runs until it is stopped, or this process ends. */
export interface Started {
    pid: number;
    /** The file that receives the command's output. */
    log: string;
    /** Stops the command and its children, and removes the log. */
    stop(): Promise<void>;
}
/**
 * Evaluates an expression, a checklist or Ant XML. It never rejects: a failure gives a report whose result is
 * `error`.
 * To read the source from `options.file`, pass `undefined` as `source`.
 * After a pass, `start` is the running command of `options.start`. Otherwise that command has been stopped.
 */
export declare function evaluate(source: string | undefined, options?: Options): Promise<Report & {
    start?: Started;
}>;
/**
 * Returns all the problems of a source, in source order. It runs nothing, reads no file and loads no plugin.
 * It rejects only if an argument has the wrong type, or the source exceeds the size limit.
 */
export declare const check: (source: string, options?: CheckOptions) => Promise<SourceProblem[]>;
