import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { createYoga } from 'graphql-yoga';

function merge(target, patch) {
  for (const [key, value] of Object.entries(patch ?? {})) {
    if (value && typeof value === 'object' && target[key]) merge(target[key], value);
    else target[key] = value;
  }
}

/** Runs operations that may hold `@defer`, and gives the answer once all its parts have come. */
export function incrementalClient(schema) {
  const yoga = createYoga({ schema, logging: false, maskedErrors: false, plugins: [useDeferStream()] });
  return async (source, context = {}) => {
    const { parse, validate, execute, schema } = yoga.getEnveloped({});
    const document = parse(source);
    const [invalid] = validate(schema, document);
    if (invalid) throw invalid;
    const result = await execute({ schema, document, contextValue: { ...context } });
    const [data, errors] = [{}, []];
    for await (const part of Symbol.asyncIterator in result ? result : [result]) {
      for (const piece of [part, ...(part.incremental ?? [])]) {
        errors.push(...(piece.errors ?? []));
        merge(
          (piece.path ?? []).reduce((inner, key) => inner[key], data),
          JSON.parse(JSON.stringify(piece.data ?? {})),
        );
      }
    }
    if (errors.length > 0) throw errors[0];
    return data;
  };
}
