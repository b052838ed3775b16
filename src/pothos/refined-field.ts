import type { GraphQLResolveInfo } from 'graphql';
import type { Query } from '../core/check/query.js';
import { type Model, type Relation, relationOf } from '../core/model/model.js';
import { type HasRules, type Rules, rulesOf } from '../core/rules/rules.js';
import { compileQuery, type QueryOptions, requireRunnable } from '../read/compile-query.js';
import { blame } from '../support/blame.js';
import { after, type MaybePromise } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { type FieldShape, markRefined } from '../transport/field-mark.js';
import { type Builder, type FieldBuilder, objectRefOf, registryOf } from './builder.js';
import { filterInput, sortInput } from './input-types.js';
import { typeStoreOf } from './type-store.js';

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
  readonly compile: (args: UnknownRecord, context: object, parent?: unknown) => MaybePromise<Query>;
  /** The options for Pothos: the app's, with the refiner's arguments and these extensions added. */
  readonly config: (extensions?: UnknownRecord) => UnknownRecord;
}

export function refinedField(
  t: FieldBuilder,
  rules: Rules,
  shape: FieldShape,
  options: FieldOptions,
): RefinedField {
  const { refiner: _refiner, perParent: _perParent, refine, type, args, extensions, ...rest } = options;
  const own = argumentsFor(t, rules, shape);
  const names = [
    ...Object.keys(own),
    ...(shape === 'connection' ? ['first', 'last', 'after', 'before'] : []),
  ];
  const taken = names.find((name) => args && name in args);
  if (taken) throw new Error(`A refined field has its own "${taken}" argument. Give yours another name.`);

  return {
    builder: t.builder,
    rules,
    rowType: type ?? objectRefOf(t.builder, rules.model),
    compile(given, context, parent) {
      const input: Record<string, unknown> = {};
      for (const name of names) if (given[name] !== undefined) input[name] = given[name];
      return after(refine?.(given, context, parent), (supplied) => {
        if (refine && !supplied)
          throw new Error('`refine` returned nothing. Return {} if there is nothing to add.');
        const query = compileQuery({
          rules,
          input,
          context,
          options: supplied,
          takesCursors: shape === 'connection',
        });
        return shape === 'list' ? query : after(query, requireRunnable);
      });
    },
    config: (added) => ({
      nullable: false,
      ...rest,
      args: { ...args, ...own },
      extensions: { ...extensions, ...added, ...markRefined({ rules, shape }) },
    }),
  };
}

function argumentsFor(t: FieldBuilder, rules: Rules, shape: FieldShape): UnknownRecord {
  const store = typeStoreOf(t.builder);
  const { defaultPageSize, maxPageSize } = rules.limits;
  const optional = (type: unknown, description: string): unknown =>
    t.arg({ type, description, required: false });
  const filter = optional(filterInput(rules, store), 'Which rows to include.');
  if (shape === 'aggregate') return { filter };
  return {
    filter,
    ...(rules.sorts.byName.size > 0 && {
      sort: optional([sortInput(rules, store)], 'The order of the rows.'),
    }),
    ...(shape === 'list' && {
      limit: optional(
        'Int',
        `How many rows to return: ${defaultPageSize} by default, ${maxPageSize} at most.`,
      ),
    }),
    offset: optional('Int', 'How many rows to skip.'),
  };
}

export interface FieldRelation {
  readonly parentModel: Model;
  readonly relation: Relation;
  readonly rules: Rules;
}

/** A relation of the `prismaObject` that `t` builds, and the refiner for its rows. */
export function fieldRelation(
  t: FieldBuilder,
  name: string,
  { refiner }: FieldOptions,
  mustBeList: boolean,
): FieldRelation {
  const { model } = t;
  if (!model) throw new Error(`The refined field for the relation "${name}" must be on a prismaObject.`);
  return blame(`The refined field for ${model}.${name}`, () => {
    const registry = registryOf(t.builder);
    const parentModel = registry.modelNamed(model);
    const relation = relationOf(parentModel, name);
    const rules = refiner ? rulesOf(refiner) : registry.find(relation.target);
    if (rules?.model.name !== relation.target.name)
      throw new Error(`It needs a refiner for ${relation.target.name}.`);
    if (mustBeList && !relation.many) throw new Error('It needs a to-many relation.');
    return { parentModel, relation, rules };
  });
}

type ResponsePath = GraphQLResolveInfo['path'];

/** Shares one value among all the rows for which a field resolves at one place in one execution. */
export function perPlace<T>(): (info: GraphQLResolveInfo, create: () => T) => T {
  // The root of the path is new for each execution, whereas an app may reuse a context.
  const executions = new WeakMap<ResponsePath, Map<string, T>>();
  return (info, create) => {
    let [root, place] = [info.path, ''];
    for (; root.prev; root = root.prev)
      if (typeof root.key === 'string') place += `${root.key} ${root.typename} `;
    const places = executions.get(root) ?? new Map<string, T>();
    executions.set(root, places);
    const value = places.get(place) ?? create();
    places.set(place, value);
    return value;
  };
}
