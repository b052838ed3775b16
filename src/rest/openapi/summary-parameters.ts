import { type GraphQLInputType, getNamedType, isInputObjectType } from 'graphql';
import type { UnknownRecord as Schema } from '../../support/records.js';
import type { Spelling } from '../../url/options.js';
import type { Resource } from '../resources.js';
import {
  argumentOf,
  edgeTypeOf,
  innerFacetsOf,
  optionsOf,
  periodsOf,
  type SummaryField,
} from '../summaries.js';
import { namesParameter, parameter } from './query-parameters.js';

/** OpenAPI's parameters for a list's facets and totals. */
export function summaryParameters(resource: Resource, { keys }: Spelling): Schema[] {
  const { facets, totals } = resource.summaries;
  return [
    ...namesParameter(
      keys.facets,
      'Facets for `meta.facets`: how many rows each choice would give.',
      termsOf(facets),
    ),
    ...namesParameter(keys.totals, 'Totals for `meta.totals`, over all pages.', namesOf(totals)),
    ...facets.flatMap((facet) =>
      optionsOf(facet).flatMap((option) =>
        optionParameters(`${keys.facets}[${facet.name}][${option}]`, option, facet, resource),
      ),
    ),
  ];
}

function optionParameters(
  name: string,
  option: string,
  facet: SummaryField,
  { rules, summaries }: Resource,
): Schema[] {
  const argument = argumentOf(facet, option);
  const description = argument?.description ?? '';
  switch (option) {
    case 'totals':
      return namesParameter(name, 'Totals to add to each bucket.', namesOf(summaries.totals));
    case 'facets':
      // Their options are not listed, since those would grow with the square of the facets.
      return namesParameter(
        name,
        `Facets to add to each bucket. ${name}[name][option]=value gives one an option.`,
        termsOf(innerFacetsOf(facet, rules)),
      );
    case 'bucketCount':
      return [parameter(name, 'Adds how many buckets have rows, whatever the limit.', { type: 'boolean' })];
    case 'sort':
      return namesParameter(
        name,
        'The order of the buckets, before the limit cuts them. A leading - descends.',
        pathsIn(argument?.type)
          .filter((path) => path !== 'label' || rules.facets.byName.get(facet.name)?.label)
          .flatMap((path) => [path, `-${path}`]),
      );
    case 'edges':
      return [parameter(name, description, { type: 'array', items: edgeTypeOf(facet).jsonSchema })];
    case 'limit':
      return [
        parameter(name, description, { type: 'integer', minimum: 0, maximum: rules.limits.maxBuckets }),
      ];
    // It is said after a colon.
    case 'by':
      return [];
    default:
      return [parameter(name, description, { type: 'boolean' })];
  }
}

function namesOf(fields: readonly SummaryField[]): string[] {
  return fields.map(({ name }) => name);
}

function termsOf(facets: readonly SummaryField[]): string[] {
  return facets.flatMap((facet) => [
    facet.name,
    ...periodsOf(facet).map((period) => `${facet.name}:${period.toLowerCase()}`),
  ]);
}

/** The dotted paths to an input type's leaves. */
function pathsIn(type: GraphQLInputType | undefined): string[] {
  const named = getNamedType(type);
  return Object.values(isInputObjectType(named) ? named.getFields() : {}).flatMap((field) => {
    const inner = pathsIn(field.type);
    return inner.length > 0 ? inner.map((path) => `${field.name}.${path}`) : [field.name];
  });
}
