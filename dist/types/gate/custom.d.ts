import type { AttributeDeclaration, CustomCondition } from '../conditions/custom/types.js';
/** Adds a condition to every later evaluation in this process, in both syntaxes. Returns the declaration. */
export declare function defineCondition<const A extends Record<string, AttributeDeclaration>>(declaration: CustomCondition<A>): CustomCondition<A>;
