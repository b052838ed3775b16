import type { GraphQLResolveInfo } from 'graphql';
import { isNonNullType } from 'graphql';
import { RowBudget } from '../../read/row-budget.js';
import type { UnknownRecord } from '../../support/records.js';
import { isList } from '../../support/records.js';
import type { RefinerError } from '../../support/refiner-error.js';
import type { Builder, Resolver } from '../builder.js';
import { registryOf } from '../builder.js';
import { catchesRefusals, exposed } from '../errors.js';
import { operationOf } from './operation.js';
import { Pace } from './pace.js';

const DEFAULT_ROWS = 250_000;
const DEFAULT_PAGES = 1_000;

/** For a field that can be neither empty nor null: past the limit, it gets this many rows before it fails too. */
export const SPARE_ROWS = 10_000;

interface Account {
  readonly budget: RowBudget;
  readonly pace: Pace;
  isRefused: boolean;
}

const accounts = new WeakMap<object, Account>();

export function maxRowsOf(builder: Builder): number {
  const { maxRows } = builder.options.refiner;
  if (maxRows === undefined) {
    const sizes = registryOf(builder).refiners.map(({ rules }) => rules.limits.maxPageSize);
    return Math.max(DEFAULT_ROWS, DEFAULT_PAGES * Math.max(...sizes));
  }
  if (!Number.isSafeInteger(maxRows) || maxRows < 1)
    throw new Error('The option `refiner.maxRows` must be a whole number, 1 or more.');
  return maxRows;
}

function accountOf(builder: Builder, info: GraphQLResolveInfo): Account {
  const operation = operationOf(info);
  let account = accounts.get(operation);
  if (!account) {
    account = { budget: new RowBudget(maxRowsOf(builder)), pace: new Pace(), isRefused: false };
    accounts.set(operation, account);
  }
  return account;
}

export function budgetOf(builder: Builder, info: GraphQLResolveInfo): RowBudget {
  return accountOf(builder, info).budget;
}

export function paceOf(builder: Builder, info: GraphQLResolveInfo): Pace {
  return accountOf(builder, info).pace;
}

/** How a field's result counts. */
export interface Counting {
  readonly sizeOf: (result: unknown, info: GraphQLResolveInfo) => number;
  /** What it gives once another field has reported the refusal. Undefined where only a row will do. */
  readonly none: (info: GraphQLResolveInfo) => UnknownRecord | readonly [] | null | undefined;
}

export const LIST: Counting = { sizeOf: (rows) => (isList(rows) ? rows.length : 0), none: () => [] };

export const ROW: Counting = {
  sizeOf: (row) => (row ? 1 : 0),
  none: ({ returnType }) => (isNonNullType(returnType) ? undefined : null),
};

/**
 * Holds a field to its operation's limit on rows. A resolver cannot end an operation, and each error under a
 * nullable field is reported. So the first field past the limit fails, and the others give nothing.
 */
export function counted(builder: Builder, { sizeOf, none }: Counting, resolve: Resolver): Resolver {
  return (parent, args, context, info) => {
    const account = accountOf(builder, info);
    const { budget, pace } = account;
    const empty = none(info);
    if (budget.refusal && empty !== undefined) return refuse(account, budget.refusal, empty, info);

    return Promise.resolve(resolve(parent, args, context, info)).then(
      (result) => {
        const size = sizeOf(result, info);
        const fits = budget.show(size, empty === undefined ? SPARE_ROWS : 0);
        const instead = empty === undefined && fits ? result : empty;
        const finish = (): unknown =>
          budget.refusal ? refuse(account, budget.refusal, instead, info) : result;
        return (fits ? pace.turnOf(size, info) : undefined)?.then(finish) ?? finish();
      },
      (error) => {
        if (!budget.refusal || error !== budget.refusal) throw error;
        return refuse(account, budget.refusal, empty, info);
      },
    );
  };
}

function refuse(
  account: Account,
  refusal: RefinerError,
  instead: unknown,
  { parentType, fieldName }: GraphQLResolveInfo,
): unknown {
  // In a field's union, the refusal speaks for that field alone.
  if (catchesRefusals(parentType.getFields()[fieldName]?.extensions)) return Promise.reject(refusal);
  if (account.isRefused && instead !== undefined) return instead;
  account.isRefused = true;
  const error = exposed(refusal);
  // Yoga's executor takes such an error past nullable fields, and so drops the incomplete data.
  Object.defineProperty(error.extensions, 'CRITICAL_ERROR', { value: true });
  return Promise.reject(error);
}
