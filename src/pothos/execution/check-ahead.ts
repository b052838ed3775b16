import { getMappedArgumentValues } from '@pothos/core';
import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import { tooManyFacets } from '../../core/check/check-summary.js';
import { cast } from '../../support/cast.js';
import type { UnknownRecord } from '../../support/records.js';
import { RefinerError } from '../../support/refiner-error.js';
import { about, catchesRefusals } from '../errors.js';
import type { Selected } from './selected-fields.js';
import { fieldsBelow, fieldsIn, subfieldsOf } from './selected-fields.js';
import { summaryMarkOf } from './summary-inputs.js';

/** Refuses a field's arguments without resolving it. */
export type Check = (
  args: UnknownRecord,
  context: object,
  selected: Selected,
  info: GraphQLResolveInfo,
) => Promise<unknown>;

export function markCheck(check: Check): UnknownRecord {
  return { pothosRefinerCheck: check };
}

/** Refuses bad input anywhere below a root field, before that field's first query. Undefined with nothing to check. */
export function checkAhead(context: object, info: GraphQLResolveInfo): Promise<void> | undefined {
  const checked: Selected[] = [];
  const below = countFacets(subfieldsOf(info), info, (selected) => {
    const { extensions } = selected.field;
    if (extensions.pothosRefinerCheck && !catchesRefusals(extensions)) checked.push(selected);
  });
  if (below.count > 0) {
    const { count, limit } = countFacets(fieldsIn(info.operation.selectionSet, info.parentType, info), info);
    if (count > limit) throw tooManyFacets(limit);
  }

  return checked.length > 0 ? checkFields(checked, context, info) : undefined;
}

async function checkFields(
  fields: readonly Selected[],
  context: object,
  info: GraphQLResolveInfo,
): Promise<void> {
  async function refusalOf(selected: Selected): Promise<RefinerError | undefined> {
    const { field, node } = selected;
    try {
      const args = await getMappedArgumentValues(field, node, context, info);
      await cast<Check>(field.extensions.pothosRefinerCheck)(args, context, selected, info);
      return undefined;
    } catch (error) {
      // Any other error is the field's own to throw, if it is ever resolved.
      return error instanceof RefinerError ? about(node, error) : undefined;
    }
  }
  const first = (await Promise.all(fields.map(refusalOf))).find(Boolean);
  if (first) throw first;
}

/**
 * Visits each node below some fields once, though fragments may lead to it in very many ways. It counts the
 * facets and totals for each of those ways, and finds the lowest limit on them.
 */
function countFacets(
  fields: readonly Selected[],
  info: GraphQLResolveInfo,
  visit?: (selected: Selected) => void,
): { count: number; limit: number } {
  const counts = new Map<FieldNode, number>();
  let limit = Number.POSITIVE_INFINITY;
  const sum = (some: readonly Selected[]): number =>
    some.reduce((total, selected) => total + countAt(selected), 0);

  function countAt(selected: Selected): number {
    const known = counts.get(selected.node);
    if (known !== undefined) return known;
    visit?.(selected);
    const mark = summaryMarkOf(selected);
    limit = Math.min(limit, mark?.maxFacets ?? limit);
    const count = Number(mark !== undefined && mark.kind !== 'facets') + sum(fieldsBelow(selected, info));
    counts.set(selected.node, count);
    return count;
  }
  return { count: sum(fields), limit };
}
