import { inspectShape } from '../core/check/shape-check.js';
import { rulesOf } from '../core/rules/rules.js';
import type { AnyRefiner, RefinerInput } from '../refiner/types/inputs.js';
import { cast } from '../support/cast.js';
import { rememberParameters } from '../support/parameters.js';
import { declaredKeysOf, INPUT_KEYS, refuseTakenKeys, spellingOf, type UrlOptions } from './options.js';
import { readInput } from './read-input.js';
import { type QuerySource, readSource } from './read-source.js';
import { routeParameters } from './route-parameters.js';

/**
 * Turns a query string into the input that GraphQL would carry. It throws a `RefinerError` for what it
 * cannot read. Authorization and the remaining limits are checked when the input is compiled.
 *
 * @example
 * ```ts
 * const input = parseQuery(postRefiner, 'filter[views][gte]=100&sort=-createdAt');
 * const rows = await prisma.post.findMany(await postRefiner.compile(input, context));
 * ```
 */
export function parseQuery<R extends AnyRefiner>(
  refiner: R,
  source: QuerySource,
  options?: UrlOptions,
): RefinerInput<R> {
  const rules = rulesOf(refiner);
  const reading = { inspection: inspectShape(rules), spelling: spellingOf(options) };
  const declared = declaredKeysOf(rules, ['using']);
  refuseTakenKeys(declared, reading.spelling);
  const routed = routeParameters(
    readSource(source, rules.limits.maxQueryStringLength),
    [...INPUT_KEYS, ...declared],
    reading.spelling,
    reading.inspection,
  );
  const { input, parameterAt } = readInput(rules, routed, reading);
  reading.inspection.throwIssues();
  rememberParameters(input, parameterAt);
  return cast(input);
}
