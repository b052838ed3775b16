import type { GraphQLResolveInfo } from 'graphql';
import { checkSummaries } from '../../core/check/check-summary.js';
import { selectColumns } from '../../core/model/model.js';
import type { HasRules, Rules } from '../../core/rules/rules.js';
import { compileQuery, type QueryOptions } from '../../read/compile-query.js';
import type { ReadShape } from '../../read/list-reader.js';
import { ListReader } from '../../read/list-reader.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { UnknownRecord } from '../../support/records.js';
import { markRefined } from '../../transport/field-mark.js';
import { type Builder, databaseFor, type FieldBuilder, objectRefOf, optionalArgument } from '../builder.js';
import type { Check } from '../execution/check-ahead.js';
import { markCheck } from '../execution/check-ahead.js';
import type { Selected } from '../execution/selected-fields.js';
import { fieldsBelow, throughErrorsUnion } from '../execution/selected-fields.js';
import { summaryInputsIn } from '../execution/summary-inputs.js';
import { filterInput, sortInput, usingInput } from '../types/input-types.js';
import { typeStoreOf } from '../types/type-store.js';
import type { FieldRelation } from './field-relation.js';
import { needsOfParent } from './field-relation.js';

export interface FieldOptions extends UnknownRecord {
  readonly refiner?: HasRules;
  readonly type?: unknown;
  readonly args?: UnknownRecord;
  readonly extensions?: UnknownRecord;
  readonly perParent?: boolean;
  readonly refine?: (args: UnknownRecord, context: object, parent?: unknown) => MaybePromise<QueryOptions>;
}

/** What every refined field has in common. */
export interface RefinedField {
  readonly builder: Builder;
  readonly rules: Rules;
  /** The ref of the object type for its rows. */
  readonly rowType: unknown;
  readonly open: (
    args: UnknownRecord,
    context: object,
    info: GraphQLResolveInfo,
    parent?: unknown,
  ) => Promise<ListReader>;
  /** Refuses now what reading the selected fields would refuse later. */
  readonly verify: (
    reader: ListReader,
    selected: () => readonly Selected[],
    info: GraphQLResolveInfo,
  ) => Promise<void>;
  /** The options for Pothos: the app's, with the refiner's arguments added. */
  readonly config: UnknownRecord;
}

export function refinedField(
  t: FieldBuilder,
  rules: Rules,
  shape: ReadShape,
  options: FieldOptions,
  relation?: FieldRelation,
): RefinedField {
  const { refiner: _refiner, perParent: _perParent, refine, type, args, extensions, ...rest } = options;
  const own = argumentsFor(t, rules, shape);
  const names = [
    ...Object.keys(own),
    ...(shape === 'connection' ? ['first', 'last', 'after', 'before'] : []),
  ];
  const taken = names.find((name) => args && name in args);
  if (taken) throw new Error(`A refined field has its own "${taken}" argument. Give yours another name.`);

  const open: RefinedField['open'] = async (given, context, info, parent) => {
    const input: Record<string, unknown> = {};
    for (const name of names) if (given[name] !== undefined) input[name] = given[name];
    const supplied = refine && (await runRefine(refine, given, context, parent));
    const database = databaseFor(t.builder, context, info);
    const query = await compileQuery({
      rules,
      input,
      context,
      clientScope: database.scopeOf,
      options: supplied,
      takesCursors: shape === 'connection',
    });
    return new ListReader(query, database);
  };
  const hasSummaries = shape === 'connection' && rules.facets.byName.size + rules.totals.byName.size > 0;
  const verify: RefinedField['verify'] = async (reader, selected, info) => {
    reader.verify(shape);
    if (hasSummaries)
      await checkSummaries(summaryInputsIn(throughErrorsUnion(selected(), info), info), reader.query.request);
  };
  const check: Check = async (given, context, selected, info) =>
    verify(await open(given, context, info), () => fieldsBelow(selected, info), info);
  // On a field that is no relation, `refine` is given the parent, which is not known ahead.
  const canCheckAhead = relation || !refine;
  const needs = relation && needsOfParent(selectColumns(relation.parentColumns));

  return {
    builder: t.builder,
    rules,
    rowType: type ?? objectRefOf(t.builder, rules.model),
    open,
    verify,
    config: {
      nullable: false,
      ...(t.builder.options.refiner.costByPageSize && shape !== 'aggregate' && { complexity: costOf(rules) }),
      ...rest,
      ...needs,
      args: { ...args, ...own },
      extensions: {
        ...extensions,
        ...needs?.extensions,
        ...markRefined({ rules, shape }),
        ...(canCheckAhead && markCheck(check)),
      },
    },
  };
}

export async function runRefine(
  refine: NonNullable<FieldOptions['refine']>,
  args: UnknownRecord,
  context: object,
  parent: unknown,
): Promise<QueryOptions> {
  const supplied = await refine(args, context, parent);
  if (!supplied) throw new Error('`refine` returned nothing. Return {} if there is nothing to add.');
  return supplied;
}

/** For the complexity plugin. A size out of range is left for the check to refuse. */
function costOf({ limits }: Rules): (args: Record<string, number | null | undefined>) => UnknownRecord {
  return ({ limit, first, last }) => ({
    field: 1,
    multiplier: Math.min(Math.max(limit ?? first ?? last ?? limits.defaultPageSize, 1), limits.maxPageSize),
  });
}

function argumentsFor(t: FieldBuilder, rules: Rules, shape: ReadShape): UnknownRecord {
  const store = typeStoreOf(t.builder);
  const { defaultPageSize, maxPageSize } = rules.limits;
  const filter = optionalArgument(t, filterInput(rules, store), 'Which rows to include.');
  const using = rules.using.byName.size > 0 && {
    using: optionalArgument(t, usingInput(rules, store), 'The arguments of its values.'),
  };
  if (shape === 'aggregate') return { filter, ...using };
  return {
    filter,
    ...using,
    ...(rules.sorts.byName.size > 0 && {
      sort: optionalArgument(t, [sortInput(rules, store)], 'The order of the rows.'),
    }),
    ...(shape === 'list' && {
      limit: optionalArgument(
        t,
        'Int',
        `How many rows to return: ${defaultPageSize} by default, ${maxPageSize} at most.`,
      ),
    }),
    offset: optionalArgument(t, 'Int', 'How many rows to skip.'),
  };
}
