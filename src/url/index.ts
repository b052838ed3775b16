export { RefinerError } from '../support/refiner-error.js';
export type { QueryParameter, UrlOptions } from './options.js';
export { parseQuery } from './parse-query.js';
export { type QueryState, queryState } from './query-state.js';
export { stringifyQuery } from './stringify-query.js';
