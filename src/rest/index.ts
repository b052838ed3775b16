export { createRestHandler } from './create-rest-handler.js';
export type { RestBody, RestOptions, RestResource } from './options.js';
