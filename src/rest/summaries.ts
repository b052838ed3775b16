import {
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLType,
  getNamedType,
  isEnumType,
  isObjectType,
} from 'graphql';
import { decimal, float, int } from '../core/operand/numbers.js';
import type { ValueType } from '../core/operand/operand.js';
import type { Rules } from '../core/rules/rules.js';
import type { SummaryKey } from '../url/options.js';

export type SummaryField = GraphQLField<unknown, unknown>;

/** The fields of a connection's `facets` and `totals`. */
export type Summaries = Readonly<Record<SummaryKey, readonly SummaryField[]>>;

/** Read from the schema, which may offer fewer than the refiner declares. */
export function resolveSummaries(connection: GraphQLType, rules: Rules): Summaries {
  return { facets: declaredIn(connection, 'facets', rules), totals: declaredIn(connection, 'totals', rules) };
}

/** The fields of a facet and of its buckets that are selected only when a URL asks for them. */
export const OPTIONAL_PARTS: readonly string[] = ['bucketCount', 'totals', 'facets'];

/** What a URL may say about a facet: its arguments, and the optional parts that it has. */
export function optionsOf({ args, type }: SummaryField): string[] {
  const parts = OPTIONAL_PARTS.filter(
    (name) => fieldIn(type, name) ?? fieldIn(fieldIn(type, 'buckets')?.type, name),
  );
  return [...args.map(({ name }) => name), ...parts];
}

/** The facets that each of its buckets can hold. */
export function innerFacetsOf({ type }: SummaryField, rules: Rules): SummaryField[] {
  return declaredIn(fieldIn(type, 'buckets')?.type, 'facets', rules);
}

export function argumentOf({ args }: SummaryField, name: string): GraphQLArgument | undefined {
  return args.find((arg) => arg.name === name);
}

/** The periods by which a facet can count. None unless it is of a date. */
export function periodsOf(facet: SummaryField): string[] {
  const type = getNamedType(argumentOf(facet, 'by')?.type);
  return isEnumType(type) ? type.getValues().map(({ name }) => name) : [];
}

/** Decimals and BigInts travel as text, and the check holds them to the facet's own type. */
export function edgeTypeOf(facet: SummaryField): ValueType {
  const name = getNamedType(argumentOf(facet, 'edges')?.type)?.name;
  return [int, float].find((type) => type.name === name) ?? decimal;
}

function declaredIn(type: GraphQLType | undefined, key: SummaryKey, rules: Rules): SummaryField[] {
  return fieldsIn(fieldIn(type, key)?.type).filter(({ name }) => rules[key].byName.has(name));
}

/** None for a scalar or an enum. */
export function fieldsIn(type: GraphQLType | undefined): SummaryField[] {
  const named = getNamedType(type);
  return isObjectType(named) ? Object.values(named.getFields()) : [];
}

function fieldIn(type: GraphQLType | undefined, name: string): SummaryField | undefined {
  return fieldsIn(type).find((field) => field.name === name);
}
