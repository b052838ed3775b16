import type { Group, Measure } from '../../backends/backend.js';
import { columnOf, isExact, isNumber } from '../../core/model/model.js';
import { measureChildren } from '../../read/children.js';
import type { UnknownRecord } from '../../support/records.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import { batchByParent, perSelection } from '../execution/batch.js';
import { paceOf } from '../execution/row-limit.js';
import type { FieldRelation } from './field-relation.js';
import type { FieldOptions } from './refined-field.js';
import { refinedField } from './refined-field.js';

export function countField(t: FieldBuilder, relation: FieldRelation, options: FieldOptions): unknown {
  return measuredField(t, relation, { ...options, type: 'Int' }, [], (group) => group.count);
}

export function sumField(
  t: FieldBuilder,
  relation: FieldRelation,
  columnName: string,
  options: FieldOptions,
): unknown {
  const column = columnOf(relation.rules.model, columnName);
  if (!isNumber(column)) throw new Error(`"${columnName}" is no number to sum.`);
  const type = options.type ?? (isExact(column) ? 'String' : 'Float');
  return measuredField(
    t,
    relation,
    { ...options, type },
    [{ fn: 'sum', steps: [], column }],
    (group) => group.measured[0],
  );
}

function measuredField(
  t: FieldBuilder,
  relation: FieldRelation,
  options: FieldOptions,
  measures: readonly Measure[],
  pick: (group: Group) => unknown,
): unknown {
  const field = refinedField(t, relation.rules, 'aggregate', options, relation);
  const shared = perSelection<(parent: UnknownRecord) => Promise<Group>>();
  const resolve: Resolver = (parent, args, context, info) => {
    const load = shared(info, () =>
      batchByParent(paceOf(t.builder, info), relation.parentColumns, async (parents) => {
        const reader = await field.open(args, context, info);
        return measureChildren(reader, await relation.familyOf(parents, reader.query.request), measures);
      }),
    );
    return load(parent).then(pick);
  };
  return t.field({ ...field.config, type: options.type, resolve: relation.withKey(resolve) });
}
