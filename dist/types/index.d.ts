import type { Options } from './gate/options.js';
import type { Report } from './report/types.js';
export type { AttributeDeclaration, CustomAnswer, CustomCondition, CustomContext, } from './conditions/custom/types.js';
export { defineCondition } from './gate/custom.js';
export type { Duration, Options } from './gate/options.js';
export type { CheckReport, Explanation, Link, Location, Problem, Report, Result } from './report/types.js';
/**
 * Evaluates an expression, a checklist or Ant XML. It never rejects: a mistake is a report whose result is `error`.
 * To read the source from `options.file`, pass `undefined` for it.
 */
export declare function evaluate(source: string | undefined, options?: Options): Promise<Report>;
