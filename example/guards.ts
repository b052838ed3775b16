import { maxAliasesPlugin } from '@escape.tech/graphql-armor-max-aliases';
import { maxDepthPlugin } from '@escape.tech/graphql-armor-max-depth';
import { maxTokensPlugin } from '@escape.tech/graphql-armor-max-tokens';
import { Kind } from 'graphql';
import { createGraphQLError, type Plugin } from 'graphql-yoga';

export const MAX_BODY_BYTES = 1_000_000;
/** Twice what a filter at the default depth limit needs. */
const MAX_VARIABLE_DEPTH = 80;

function isNestedDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((inner) => isNestedDeeperThan(inner, depth - 1));
}

/** graphql-js coerces variables by recursion before any resolver runs, so only the server can bound them. */
const maxVariableDepthPlugin: Plugin = {
  onParams({ params }) {
    if (!isNestedDeeperThan(params.variables, MAX_VARIABLE_DEPTH)) return;
    throw createGraphQLError(`The variables are nested deeper than the limit of ${MAX_VARIABLE_DEPTH}.`, {
      extensions: { code: 'BAD_USER_INPUT', http: { status: 400 } },
    });
  },
};

/** graphql-js refuses a variable of the wrong type with no code. This gives it the one that refiners use. */
const variableErrorCodePlugin: Plugin = {
  onExecute: () => ({
    onExecuteDone({ result }) {
      for (const error of ('errors' in result && result.errors) || []) {
        if (error.nodes?.[0]?.kind === Kind.VARIABLE_DEFINITION) error.extensions.code ??= 'BAD_USER_INPUT';
      }
    },
  }),
};

/** A refiner's limits bound each field's input. These bound the operation around it. */
export const guards = [
  maxVariableDepthPlugin,
  variableErrorCodePlugin,
  maxTokensPlugin({ n: 1000 }),
  maxDepthPlugin({ n: 9, flattenFragments: true }),
  maxAliasesPlugin({ n: 15 }),
];
