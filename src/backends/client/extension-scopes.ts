import { fromWhere } from '../../core/app-input/from-where.js';
import { asScope } from '../../core/condition/as-scope.js';
import type { Condition } from '../../core/condition/condition.js';
import { ALWAYS, NEVER } from '../../core/condition/condition.js';
import { and } from '../../core/condition/logic.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Model } from '../../core/model/model.js';
import { cast } from '../../support/cast.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { uncapitalize } from '../../support/names.js';
import type { UnknownRecord } from '../../support/records.js';
import { isList, isPrismaSkip, isRecord } from '../../support/records.js';
import type { Client, ExtensionCall, LazyQuery } from './client.js';

/** Asks a client what its query extensions add to the `where` of each model's `findMany`. */
export class ExtensionScopes {
  /** Set once the client has not answered for some model. */
  obstacle: string | undefined;
  #scopes: Map<Model, Promise<Condition>> | undefined;

  constructor(
    private readonly client: Client,
    private readonly dialect: Dialect,
  ) {}

  scopeOf(model: Model): MaybePromise<Condition> {
    if (this.client._extensions?.getAllQueryCallbacks(uncapitalize(model.name), 'findMany').length === 0)
      return ALWAYS;
    this.#scopes ??= new Map();
    const scope = this.#scopes.get(model) ?? this.#find(model);
    this.#scopes.set(model, scope);
    return scope;
  }

  async #find(model: Model): Promise<Condition> {
    const extend = this.client.$extends ?? this.client._originalClient?.$extends;
    if (!extend) {
      this.obstacle =
        'the client is a wrapper that hides its query extensions. Pass the Prisma client itself';
      return ALWAYS;
    }
    const ask = (args: UnknownRecord): Promise<unknown[]> => wheresReaching(this.client, extend, model, args);
    let wheres = await ask({});
    // A cache may have kept the last answer, so the second question is one that it has not heard.
    if (wheres.length === 0) wheres = await ask({ skip: Math.ceil(Math.random() * 2 ** 30) });
    if (wheres.length === 0)
      this.obstacle =
        `a query extension answers findMany on ${model.name} by itself, as the one for read replicas does. ` +
        'Give each request one client, such as prisma.$replica(), with the extensions that hide rows';
    return and(wheres.map((where) => readWhere(where, model, this.dialect)));
  }
}

/** Sends a `findMany` through the extensions to a last one, which runs no query. Gives each `where` that arrives. */
async function wheresReaching(
  client: Client,
  extend: NonNullable<Client['$extends']>,
  model: Model,
  args: UnknownRecord,
): Promise<unknown[]> {
  const name = uncapitalize(model.name);
  const wheres: unknown[] = [];
  const findMany = async (call: ExtensionCall): Promise<never[]> => {
    wheres.push(call.args.where ?? {});
    // A batch that an extension has opened waits until each of its queries has reported here.
    await call.__internalParams?.transaction?.lock;
    return [];
  };
  const extended = extend.call(client, { query: { [name]: { findMany } } });
  const question = cast<{ findMany(args: UnknownRecord): LazyQuery }>(extended[name]).findMany({
    where: {},
    take: 0,
    ...args,
  });
  // An extension may act otherwise inside a transaction, which the extended client has left.
  await (client._createPrismaPromise?.((transaction) => question.requestTransaction(transaction)) ??
    question);
  return wheres;
}

/** An extension's `where` was written for Prisma. What a scope may not hold is left for Prisma to judge. */
function readWhere(where: unknown, model: Model, dialect: Dialect): Condition {
  try {
    return asScope(fromWhere(withoutUndefined(where), model, dialect, 'A query extension'));
  } catch {
    return { kind: 'opaque', where: { AND: [where] }, unknownWhen: NEVER };
  }
}

function withoutUndefined(value: unknown): unknown {
  const isGiven = (inner: unknown): boolean => inner !== undefined && !isPrismaSkip(inner);
  if (isList(value)) return value.filter(isGiven).map(withoutUndefined);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([, inner]) => isGiven(inner));
  return Object.fromEntries(entries.map(([key, inner]) => [key, withoutUndefined(inner)]));
}
