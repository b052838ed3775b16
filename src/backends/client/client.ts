import type { UnknownRecord } from '../../support/records.js';

/** A Prisma client or transaction. What starts with `_` is private to Prisma, and a wrapper may lack it. */
export interface Client extends UnknownRecord {
  $queryRawUnsafe(text: string, ...values: unknown[]): PromiseLike<readonly UnknownRecord[]>;
  /** A transaction has neither of these. */
  readonly $connect?: () => Promise<void>;
  readonly $extends?: (extension: UnknownRecord) => Client;
  /** On a model's delegate. */
  readonly $parent?: Client;
  readonly _originalClient?: Client;
  readonly _engineConfig?: { readonly adapter?: Adapter };
  readonly _extensions?: { getAllQueryCallbacks(model: string, operation: string): readonly unknown[] };
  /** Calls `run` with the transaction that the client belongs to, if any. */
  readonly _createPrismaPromise?: (run: (transaction: unknown) => unknown) => PromiseLike<unknown>;
}

/** What a delegate's method returns. It runs when it is awaited, or is given a transaction. */
export interface LazyQuery extends PromiseLike<unknown> {
  requestTransaction(transaction: unknown): PromiseLike<unknown>;
}

export interface Adapter {
  readonly adapterName?: string;
  connect(): Promise<Connection>;
}

export interface Connection {
  getConnectionInfo?(): { readonly schemaName?: string | undefined };
  dispose(): Promise<void>;
  /** Only on the connections of Prisma's own adapter for pg. */
  readonly pgOptions?: { readonly disposeExternalPool?: boolean } | undefined;
}

/** What a query extension's callback is given. */
export interface ExtensionCall {
  readonly args: UnknownRecord;
  readonly __internalParams?: { readonly transaction?: { readonly lock?: PromiseLike<void> } };
}
