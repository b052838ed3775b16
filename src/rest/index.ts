export { createRestHandler } from './create-rest-handler.js';
export { breakOnFailure } from './csv/break-on-failure.js';
export type { RestBody, RestOptions, RestResource, RestRowBody } from './options.js';
