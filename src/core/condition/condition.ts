import { sharedConstant } from '../../support/copies.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Column, Relation } from '../model/model.js';
import type { AppSql } from './app-sql.js';
import type { Value } from './value.js';

export type Comparison = 'equals' | 'lt' | 'lte' | 'gt' | 'gte';

/** What a pattern ignores beyond what the database does unasked: case in every script, or Latin accents too. */
export type Folding = 'case' | 'accents';

/** How PostgreSQL's full text was indexed, if not as Prisma assumes. */
export interface FullTextIndex {
  readonly language?: string | undefined;
  /** The database's name for a `tsvector` column. */
  readonly vector?: string | undefined;
}

interface Origin {
  /** Set where the server imposed the test. It changes no answer, but tells the planner whose rows are read. */
  isScope?: boolean;
}

interface Nodes {
  and: { kind: 'and'; parts: readonly Condition[] };
  or: { kind: 'or'; parts: readonly Condition[] };
  not: { kind: 'not'; part: Condition };
  /** Some related row matches. */
  related: { kind: 'related'; relation: Relation; where: Condition } & Origin;
  null: { kind: 'null'; column: Value } & Origin;
  compare: { kind: 'compare'; column: Value; comparison: Comparison; value: unknown } & Origin;
  in: { kind: 'in'; column: Value; values: readonly unknown[] } & Origin;
  /** The literal pieces in order, with any text between them. `['', 'a', '']` is "contains a". */
  pattern: {
    kind: 'pattern';
    column: Value;
    pieces: readonly string[];
    caseSensitive: boolean;
    folds?: Folding | undefined;
  };
  has: { kind: 'has'; column: Value; quantifier: 'some' | 'every'; values: readonly unknown[] };
  empty: { kind: 'empty'; column: Value };
  /** The columns, read as one text, match a query in the dialect's `fullTextSyntax`. A NULL is no text. */
  fullText: {
    kind: 'fullText';
    columns: readonly Column[];
    query: string;
    index?: FullTextIndex | undefined;
  };
  /** All, or any, of the mask's bits are set. `listed` says the same by listing values, if they are few enough. */
  bits: {
    kind: 'bits';
    column: Value;
    quantifier: 'some' | 'every';
    mask: bigint;
    listed: (() => Condition) | undefined;
  };
  /** An app's own SQL. Where it yields NULL, it is false. */
  sql: { kind: 'sql' } & AppSql;
  /** A condition that brings its own negation. */
  paired: { kind: 'paired'; holds: Condition; fails: Condition };
  /** A Prisma `where` that only the database can judge, and the rows for which it yields NULL. */
  opaque: { kind: 'opaque'; where: UnknownRecord; unknownWhen: Condition };
}

export type Kind = keyof Nodes;
export type Node<K extends Kind> = Readonly<Nodes[K]>;

/** True or false for a row, never unknown: a NULL fails every test but `null`. */
export type Condition = { [K in Kind]: Node<K> }[Kind];

/** A back end: one function for each kind of node, so that a forgotten kind does not compile. */
export type Interpreter<State, Result> = { [K in Kind]: (node: Node<K>, state: State) => Result };

export function interpret<K extends Kind, State, Result>(
  interpreter: Interpreter<State, Result>,
  node: Node<K> & { readonly kind: K },
  state: State,
): Result {
  const kind: K = node.kind;
  return interpreter[kind](node, state);
}

export const ALWAYS: Condition = sharedConstant('ALWAYS', { kind: 'and', parts: [] });
export const NEVER: Condition = sharedConstant('NEVER', { kind: 'or', parts: [] });
