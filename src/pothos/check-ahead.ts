import { getMappedArgumentValues } from '@pothos/core';
import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import { cast } from '../support/cast.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { after, attempt, mapAll } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { RefinerError } from '../support/refiner-error.js';
import { about, catchesRefusals } from './errors.js';
import type { Selected } from './selected-fields.js';
import { fieldsBelow, subfieldsOf } from './selected-fields.js';

/** Refuses a field's arguments without resolving it. */
export type Check = (args: UnknownRecord, context: object) => unknown;

export function markCheck(check: Check): UnknownRecord {
  return { pothosRefinerCheck: check };
}

/** Refuses bad input anywhere below a root field, before that field's first query. */
export function checkAhead(context: object, info: GraphQLResolveInfo): MaybePromise<unknown> {
  // A set, since fragments that spread each other can lead to one node in very many ways.
  const seen = new Set<FieldNode>();
  const checked: Selected[] = [];
  const visit = (selected: Selected): void => {
    const { field, node } = selected;
    if (seen.has(node)) return;
    seen.add(node);
    if (field.extensions.pothosRefinerCheck && !catchesRefusals(field.extensions)) checked.push(selected);
    for (const inner of fieldsBelow(selected, info)) visit(inner);
  };
  for (const selected of subfieldsOf(info)) visit(selected);

  return mapAll(checked, ({ field, node }) =>
    attempt(
      () =>
        after(getMappedArgumentValues(field, node, context, info), (args) =>
          cast<Check>(field.extensions.pothosRefinerCheck)(args, context),
        ),
      // Any other error is the field's own to throw, if it is ever resolved.
      (error) => {
        if (error instanceof RefinerError) throw about(node, error);
      },
    ),
  );
}
