import { Decimal } from '@prisma/client/runtime/index-browser';
import { Sql } from '@prisma/client-runtime-utils';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, attempt } from '../../support/maybe-promise.js';
import { unknownName } from '../../support/names.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, isRecord, toArray } from '../../support/records.js';
import type { AppSql } from '../condition/app-sql.js';
import { asFraction, reference } from '../condition/app-sql.js';
import type { Value } from '../condition/value.js';
import type { Column, Model } from '../model/model.js';
import type { Operand } from '../operand/operand.js';
import type { Request } from '../rules/rules.js';
import type { Held, Setting } from './declared.js';
import { requireSql } from './declared.js';
import { HeldValues } from './held-values.js';
import { asSql } from './sql-tag.js';

/** What an app's callback is asked. An operator's has a `subject`: the value that it tests. */
export interface Call {
  readonly operand?: unknown;
  readonly subject?: Value;
}

export interface SqlCallback {
  readonly held: readonly Held[];
  readonly write: (call: Call, request: Request) => MaybePromise<AppSql>;
}

/** How a callback is called: with the columns of the row, and what else its kind of definition has. */
export interface SqlSignature {
  readonly operand?: Operand | undefined;
  readonly args: (call: Call, columns: object, context: unknown) => unknown[];
}

/** `given` is a callback, or one for each provider. */
export function sqlCallback(given: unknown, setting: Setting, { operand, args }: SqlSignature): SqlCallback {
  requireSql(setting, '`sql`');
  const { model, dialect, name } = setting;
  const callback = isRecord(given) ? given[dialect.provider] : given;
  if (typeof callback !== 'function')
    throw new Error(`\`sql\` must be a function, or have one for ${dialect.provider}.`);
  const columns = referencesTo(model);
  const values = new HeldValues(setting);
  const isAsync = Reflect.get(callback, Symbol.toStringTag) === 'AsyncFunction';
  const sample = isAsync
    ? undefined
    : tryOut((watched) => callback(...args({ operand: anything() }, watched, anything())), columns, model);
  if (sample) values.learn(sample);

  const owner = `"${name}" on ${model.name}`;
  const write: SqlCallback['write'] = (call, request) =>
    after(callback(...args(call, columns, request.context)), (written: unknown) => {
      const sql = asSql(written);
      if (!sql) throw new Error(`The SQL of ${owner} must be written with the sql\`…\` tag.`);
      if (sql.values.includes(undefined))
        throw new Error(`The SQL of ${owner} holds an undefined value, or a column that does not exist.`);
      const typed = operand ? withTypedOperand(sql, operand, call.operand) : sql;
      return after(values.bind(typed, request), (bound) => ({ sql: bound, owner }));
    });
  return { held: values.known, write };
}

/** The `c` of ``sql: (c) => sql`${c.title}` ``. */
function referencesTo({ columns, otherColumns }: Model): UnknownRecord {
  const others = Array.from(
    otherColumns,
    ([name, storedName]): Column => ({
      name,
      storedName,
      type: 'String',
      nullable: true,
      isList: false,
      quirk: 'opaque',
    }),
  );
  return Object.fromEntries(
    [...others, ...columns.values()].map((column) => [column.name, reference({ steps: [], column })]),
  );
}

const MAX_READS = 1000;

/** Stands in for an operand, a context and any part of them. It is no promise, and ends a loop that follows it. */
function anything(): unknown {
  let reads = 0;
  const self: unknown = new Proxy(() => {}, {
    get(_, key) {
      if (++reads > MAX_READS) throw new Error('This callback needs a real context.');
      return key === 'then' ? undefined : key === Symbol.toPrimitive ? () => '' : self;
    },
    apply: () => self,
  });
  return self;
}

/** Runs a callback at start-up, to find wrong names and held values. One that fails is left to its first request. */
function tryOut(call: (columns: object) => unknown, columns: UnknownRecord, model: Model): Sql | undefined {
  let unknown: string | undefined;
  const watched = new Proxy(columns, {
    get(target, name) {
      if (typeof name === 'string' && !(name in target)) unknown ??= name;
      return Reflect.get(target, name);
    },
  });
  const written = asSql(
    attempt(
      () => call(watched),
      () => undefined,
    ),
  );
  if (unknown && written?.values.includes(undefined))
    throw new Error(unknownName(`${model.name} column`, unknown, Object.keys(columns)));
  return written;
}

/** JavaScript cannot tell a Decimal operand from a text, or a whole Float from an Int. Its declared type can. */
function withTypedOperand(sql: Sql, operand: Operand, value: unknown): Sql {
  const numbers = new Map(numbersIn(operand, value));
  if (numbers.size === 0) return sql;
  const divides = sql.strings.some((text) => text.includes('/'));
  const typed = (piece: unknown): unknown => {
    const type = numbers.get(piece);
    if (type === 'Decimal') return new Decimal(String(piece));
    return type === 'Float' && divides ? asFraction(Number(piece)) : piece;
  };
  return new Sql(sql.strings, sql.values.map(typed));
}

function numbersIn(operand: Operand, value: unknown): [unknown, string][] {
  if (operand.kind === 'list') return toArray(value).flatMap((member) => numbersIn(operand.of, member));
  if (operand.kind === 'object')
    return [...operand.fields].flatMap(([name, field]) =>
      numbersIn(field.operand, isObject(value) ? value[name] : undefined),
    );
  const isLookalike =
    operand.name === 'Decimal'
      ? typeof value === 'string'
      : operand.name === 'Float' && Number.isInteger(value);
  return isLookalike ? [[value, operand.name]] : [];
}
