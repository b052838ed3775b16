import {
  type DocumentNode,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLOutputType,
  type GraphQLUnionType,
  getNamedType,
  getNullableType,
  isListType,
  isNonNullType,
  isUnionType,
} from 'graphql';
import { cast } from '../support/cast.js';
import { isList, isObject } from '../support/records.js';

// Pothos's errors plugin turns a field's type into a union of its errors and its result.
// REST has statuses for the errors, so it reads the result as if there were no union.

/** One such union, and where in it the result is. */
export interface ResultUnion {
  readonly union: GraphQLUnionType;
  readonly member: string;
  /** Undefined where the member is the result itself. */
  readonly dataField: string | undefined;
}

interface IndirectInclude {
  getType(): string;
  readonly path: readonly { readonly type: string; readonly name: string }[];
}

/** The plugin's key to the disguise that keeps graphql from throwing an error which a resolver returns. */
const UNWRAP_ERROR = Symbol.for('Pothos.unwrapErrors');

const restOperations = new WeakSet<object>();
const watched = new WeakSet<GraphQLUnionType>();

/** A field's type when it succeeds, and the unions around it, outermost first. */
export function withoutUnions(given: GraphQLOutputType): { type: GraphQLOutputType; unions: ResultUnion[] } {
  if (isNonNullType(given) || isListType(given)) {
    const { type, unions } = withoutUnions(given.ofType);
    return {
      type: isListType(given) ? new GraphQLList(type) : new GraphQLNonNull(getNullableType(type)),
      unions,
    };
  }
  const result = isUnionType(given) && resultIn(given);
  if (!result) return { type: given, unions: [] };
  const { type, unions } = withoutUnions(result.type);
  return { type: getNullableType(type), unions: [result, ...unions] };
}

function resultIn(union: GraphQLUnionType): (ResultUnion & { type: GraphQLOutputType }) | undefined {
  const include = cast<IndirectInclude | undefined>(union.extensions.pothosIndirectInclude);
  if (!include) return undefined;
  const [step] = include.path;
  const direct = !step && union.getTypes().find(({ name }) => name === include.getType());
  if (direct) return { union, member: direct.name, dataField: undefined, type: direct };

  // With `directResult` the path is empty, even for a list, which still gets a data field.
  const [only, other] = union.getTypes().flatMap((member) =>
    Object.values(member.getFields())
      .filter(({ name, type }) =>
        step ? member.name === step.type && name === step.name : isListOf(type, include.getType()),
      )
      .map(({ name, type }) => ({ union, member: member.name, dataField: name, type })),
  );
  return other ? undefined : only;
}

function isListOf(type: GraphQLOutputType, name: string): boolean {
  return isListType(getNullableType(type)) && getNamedType(withoutUnions(type).type).name === name;
}

/** Wraps a selection set, or the nothing that follows a scalar, so that it selects the result. */
export function selectResult(unions: readonly ResultUnion[], selection: string): string {
  return unions.reduceRight(
    (inner, { member, dataField }) =>
      `{ ... on ${member} ${dataField ? `{ ${dataField} ${inner} }` : inner} }`,
    selection,
  );
}

/** The result in what `selectResult` selected. */
export function readResult(unions: readonly ResultUnion[], value: unknown): unknown {
  const [outer] = unions;
  if (!outer || !isObject(value)) return value;
  if (isList(value)) return value.map((member) => readResult(unions, member));
  if (Object.keys(value).length === 0) throw new Error(`${outer.union.name} resolved to one of its errors.`);
  return readResult(unions.slice(1), outer.dataField ? value[outer.dataField] : value);
}

/**
 * Makes the union throw its errors, in REST's operations only. Selecting them would not do: the app
 * decides which fields they have, and the status and `onError` need the error itself.
 */
export function throwErrorsOf({ union }: ResultUnion): void {
  const { resolveType } = union;
  if (watched.has(union) || !resolveType) return;
  watched.add(union);
  union.resolveType = (value, context, info, abstractType) => {
    const unwrap = restOperations.has(info.operation) && isObject(value) && Reflect.get(value, UNWRAP_ERROR);
    if (typeof unwrap !== 'function') return resolveType(value, context, info, abstractType);
    unwrap();
    throw value;
  };
}

export function markAsRest(document: DocumentNode): DocumentNode {
  for (const operation of document.definitions) restOperations.add(operation);
  return document;
}
