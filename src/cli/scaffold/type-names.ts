import type { Model } from '../../core/model/model.js';
import { lastOf } from '../../support/lists.js';
import { capitalize } from '../../support/names.js';
import { pascalCase, singular } from './names.js';

/** What decides which types the plugin names after a model's refiner. */
export interface Offer {
  readonly model: Model;
  readonly facets: readonly string[];
  /** Whether another model has a list of it. */
  readonly isListed: boolean;
}

/** The GraphQL names of models and enums, by Prisma's. */
export type TypeNames = ReadonlyMap<string, string>;

interface Claimant {
  readonly own: string;
  /** The best first. If none is free, the last gets `suffix` until it is. */
  readonly wishes: readonly string[];
  readonly suffix: string;
  /** All the types that a name brings with it. */
  readonly family: (name: string) => string[];
}

/** A Prisma enum may keep one of these names, and the plugin's is then renamed. */
export const PLUGINS_ENUMS: readonly string[] = ['SortDirection', 'FacetPeriod', 'TrashedOperand'];

const SCALARS = 'String|ID|UUID|Inet|Int|BigInt|Float|Decimal|Boolean|DateTime|Date|Time|Bytes';

/** What GraphQL, Relay, the plugin and the scaffolded server have, whatever the schema. */
export const RESERVED_TYPES = new RegExp(
  `^(${[
    'Query|Mutation|Subscription|Node|PageInfo|Query\\w+Connection(Edge)?|(Count|Statistic)SortInput',
    `(${SCALARS})(Operand|RangeOperand|Statistics)?|(Nullable)?(${SCALARS})(List)?Operators`,
    `(Refiner)?(${PLUGINS_ENUMS.join('|')})`,
  ].join('|')})$`,
);

/** An enum is also a constant in builder.ts, beside these. */
const IMPORTED = /^(SchemaBuilder|(Prisma|Relay|Refiner)Plugin|PrismaTypes|Context)$/;

/** For a server, which has an object type for each model. */
export function nameServedTypes(offers: readonly Offer[], enums: readonly string[]): TypeNames {
  const models = offers.map((offer): Claimant => {
    const name = pascalCase(offer.model.name);
    return {
      own: offer.model.name,
      wishes: [singular(name), name],
      suffix: 'Row',
      family: (wish) => [wish, ...refinersTypes(wish, offer)],
    };
  });
  return settle([...enums.map(enumClaimant), ...models]);
}

/** For refiners alone, which keep their models' names where they can. */
export function nameRefiners(offers: readonly Offer[]): TypeNames {
  return settle(
    offers.map((offer): Claimant => {
      const own = offer.model.name;
      const wishes = [/^[A-Za-z]\w*$/.test(own) ? own : pascalCase(own)];
      return { own, wishes, suffix: 'Row', family: (wish) => refinersTypes(wish, offer) };
    }),
  );
}

function refinersTypes(name: string, { facets, isListed }: Offer): string[] {
  return [
    ...['FilterInput', 'SortInput'],
    ...(isListed ? ['ListFilterInput'] : []),
    ...(facets.length > 0 ? ['Facets', 'BucketSortInput'] : []),
    ...facets.map(capitalize).flatMap((facet) => [`${facet}Facet`, `${facet}Bucket`]),
  ].map((suffix) => name + suffix);
}

function enumClaimant(own: string): Claimant {
  const name = pascalCase(own);
  return {
    own,
    wishes: [IMPORTED.test(name) ? `${name}Enum` : name],
    suffix: 'Enum',
    family: (wish) => [
      ...(wish === own && PLUGINS_ENUMS.includes(own) ? [] : [wish]),
      ...[`${wish}Operators`, `Nullable${wish}Operators`, `${wish}ListOperators`],
    ],
  };
}

function settle(claimants: readonly Claimant[]): TypeNames {
  const taken = new Set<string>();
  const names = new Map<string, string>();
  for (const { own, wishes, suffix, family } of claimants.toSorted(
    (a, b) => rankOf(a) - rankOf(b) || a.own.length - b.own.length,
  )) {
    const isFree = (name: string): boolean =>
      !family(name).some((type) => taken.has(type) || RESERVED_TYPES.test(type));
    let name = wishes.find(isFree) ?? lastOf(wishes);
    while (!isFree(name)) name += suffix;
    for (const type of family(name)) taken.add(type);
    names.set(own, name);
  }
  return names;
}

/**
 * Who chooses first, before the shorter name does. An enum that would keep its name leads, since `typeName` could not
 * rename it without renaming a refiner's type of that name too.
 */
function rankOf({ own, wishes: [best], suffix }: Claimant): number {
  if (best === own) return suffix === 'Enum' ? 0 : 1;
  return best === pascalCase(own) ? 2 : 3;
}
