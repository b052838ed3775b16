import { type GraphQLField, type GraphQLType, getNamedType, isEnumType, isObjectType } from 'graphql';
import type { Rules } from '../core/rules/rules.js';
import type { SummaryKey } from '../url/options.js';

export type SummaryField = GraphQLField<unknown, unknown>;

/** The fields of a connection's `facets` and `totals`. */
export type Summaries = Readonly<Record<SummaryKey, readonly SummaryField[]>>;

/** Read from the schema, which may offer fewer than the refiner declares. */
export function resolveSummaries(connection: GraphQLType, rules: Rules): Summaries {
  const declared = (key: SummaryKey): SummaryField[] =>
    fieldsIn(fieldIn(connection, key)?.type).filter(({ name }) => rules[key].byName.has(name));
  return { facets: declared('facets'), totals: declared('totals') };
}

/** What a URL may say about a facet: its arguments, and `totals` if it has buckets that can hold some. */
export function optionsOf({ args, type }: SummaryField): string[] {
  const names = args.map(({ name }) => name);
  return fieldIn(fieldIn(type, 'buckets')?.type, 'totals') ? [...names, 'totals'] : names;
}

/** The periods by which a facet can count. None unless it is of a date. */
export function periodsOf({ args }: SummaryField): string[] {
  const type = getNamedType(args.find(({ name }) => name === 'by')?.type);
  return isEnumType(type) ? type.getValues().map(({ name }) => name) : [];
}

/** None for a scalar or an enum. */
export function fieldsIn(type: GraphQLType | undefined): SummaryField[] {
  const named = getNamedType(type);
  return isObjectType(named) ? Object.values(named.getFields()) : [];
}

function fieldIn(type: GraphQLType | undefined, name: string): SummaryField | undefined {
  return fieldsIn(type).find((field) => field.name === name);
}
