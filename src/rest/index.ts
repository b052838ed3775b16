export { createRestHandler } from './create-rest-handler.js';
export type { RestBody, RestOptions, RestResource, RestRowBody } from './options.js';
