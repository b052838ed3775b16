import type { Select } from '../../backends/client/database.js';
import type { HasRules } from '../../core/rules/rules.js';
import { rulesOf } from '../../core/rules/rules.js';
import type { Shares } from '../../read/children.js';
import { readLists } from '../../read/children.js';
import type { ListReader } from '../../read/list-reader.js';
import type { UnknownRecord } from '../../support/records.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import { selectorOf } from '../builder.js';
import type { LoadRows } from '../execution/batch.js';
import { batchRows, perSelection } from '../execution/batch.js';
import { budgetOf, counted, LIST, paceOf } from '../execution/row-limit.js';
import type { FieldRelation } from './field-relation.js';
import type { FieldOptions } from './refined-field.js';
import { refinedField } from './refined-field.js';
import { lookingAhead, withoutLookAhead } from './rest-pages.js';

interface ListOptions extends FieldOptions {
  readonly refiner: HasRules;
  readonly resolve?: (query: UnknownRecord, ...rest: Parameters<Resolver>) => unknown;
}

export function listField(t: FieldBuilder, { resolve: custom, ...options }: ListOptions): unknown {
  const field = refinedField(t, rulesOf(options.refiner), 'list', options);
  const resolve: Resolver = async (parent, args, context, info) => {
    const asked = await field.open(args, context, info, parent);
    const reader = lookingAhead(asked, info);
    const select = selectorOf(t.builder, context, info);
    const rows = await budgetOf(t.builder, info).read({
      atMost: reader.query.paging.size,
      run: () =>
        custom
          ? reader.listThrough((query) => custom(query, parent, args, context, info), select)
          : reader.list(select),
      sizeOf: (found) => LIST.sizeOf(found, info),
    });
    return withoutLookAhead(rows, asked, info);
  };
  return t.field({ ...field.config, type: [field.rowType], resolve: counted(t.builder, LIST, resolve) });
}

export function relatedListField(t: FieldBuilder, relation: FieldRelation, options: FieldOptions): unknown {
  const field = refinedField(t, relation.rules, 'list', options, relation);
  const shared = perSelection<Promise<{ asked: ListReader; load: LoadRows<UnknownRecord[]> }>>();

  const resolve: Resolver = async (parent, args, context, info) => {
    const select = selectorOf(t.builder, context, info);
    const { asked, load } = await shared(info, async () => {
      const asked = await field.open(args, context, info);
      const reader = lookingAhead(asked, info);
      const read = async (
        parents: readonly UnknownRecord[],
        select: Select,
      ): Promise<Shares<UnknownRecord[]>> => {
        const family = await relation.familyOf(parents, reader.query.request, budgetOf(t.builder, info));
        return readLists({ reader, family, select, perParent: options.perParent });
      };
      const pace = paceOf(t.builder, info);
      return {
        asked,
        load: batchRows(pace, relation.parentColumns, select, read, (rows) => rows.length > 0),
      };
    });
    return withoutLookAhead(await load(parent, select), asked, info);
  };
  return t.field({
    ...field.config,
    type: [field.rowType],
    resolve: counted(t.builder, LIST, relation.withKey(resolve)),
  });
}
