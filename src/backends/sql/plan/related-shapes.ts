import type { Node } from '../../../core/condition/condition.js';
import {
  hasLookup,
  MAX_JOINED_STEPS,
  MAX_LOOKUPS,
  readsMany,
  someNode,
} from '../../../core/condition/inspect.js';
import { isNarrow, namesKeys, namesTenant } from '../../../core/condition/narrowing.js';
import type { Dialect } from '../../../core/model/dialects.js';
import type { Rule } from '../../choice.js';
import { OTHERWISE } from '../../choice.js';
import type { Place } from './place.js';
import { entersTenant, holdsSet } from './place.js';
import type { RelatedShape } from './plan.js';

/** A condition on a relation, and where it stands. */
export interface RelatedFacts {
  readonly step: Node<'related'>;
  readonly place: Place;
  readonly dialect: Dialect;
  /** Whether every row of the result must pass it. */
  readonly isRequired: boolean;
  /** Whether it is itself what makes the rows few. */
  readonly isAnchor: boolean;
  /** Whether the outer rows are few, and whether the statement may name them again. */
  readonly isFew: boolean;
  readonly mayReach: boolean;
  readonly startsAtTenant: () => boolean;
  /** How many to-many steps the statement already runs for each row, and how many it lets the database join. */
  readonly lookups: number;
  readonly joins: number;
  /** How many sets of this relation's whole table it has. */
  readonly sets: number;
}

/** Up to this many, separate sets are as quick, since the database may not need them all. */
const MAX_SETS = 3;

const goesDeeper = ({ step }: RelatedFacts): boolean => someNode(step.where, readsMany);
const isList = ({ step }: RelatedFacts): boolean => step.relation.many;

const hasTooManyJoins = ({ dialect, isRequired, joins }: RelatedFacts): boolean =>
  !dialect.searchesForEachRow && isRequired && joins >= MAX_JOINED_STEPS;

export const RELATED_SHAPES: readonly Rule<RelatedFacts, RelatedShape>[] = [
  {
    reason: 'tenantBehindRelation',
    because: 'The scope names the tenant through this relation, so its rows are the place to start.',
    shape: 'driver',
    when: ({ isAnchor, step, place }) => isAnchor && place.isReadWhole && namesTenant(step, place.model),
  },
  {
    reason: 'keysBehindRelation',
    because: 'The request names some related rows by an index, so they are the place to start.',
    shape: 'driver',
    when: ({ isAnchor, step, place }) => isAnchor && place.isReadWhole && !step.relation.many,
  },
  {
    reason: 'manySets',
    because: 'The filter would read this whole table many times, so one pass serves the rest.',
    shape: 'sharedPass',
    when: ({ step, sets, isFew }) =>
      sets >= MAX_SETS && !isFew && !isNarrow(step.where, step.relation.target),
  },
  {
    reason: 'noIndex',
    because: 'No index leads to the related rows, so their table is read once.',
    shape: 'set',
    when: ({ step }) => !hasLookup(step.relation),
  },
  {
    reason: 'smallTenant',
    because: 'All tenants share the outer rows, and this one has few related rows.',
    shape: 'set',
    when: (facts) => facts.isFew && facts.startsAtTenant(),
  },
  {
    reason: 'rowsMetAgain',
    because: 'The outer rows are few, but several may lead to the same rows and their lists.',
    shape: 'reachedSet',
    when: (facts) => holdsSet(facts.step) || (isList(facts) && !facts.place.isMetOnce),
  },
  {
    reason: 'entersTenant',
    because: 'The outer rows are few and so are the tenant’s, and the database knows which are fewer.',
    shape: 'reachedSet',
    when: ({ place, step }) => entersTenant(place, [step]),
  },
  {
    reason: 'manySteps',
    because: 'The outer rows are few, but the filter has many steps to take for each.',
    shape: 'reachedSet',
    when: (facts) => isList(facts) && facts.lookups >= MAX_LOOKUPS,
  },
  {
    reason: 'sharedRows',
    because: 'Only a part of the related rows counts, or each would be read many times.',
    shape: 'set',
    when: (facts) => isList(facts) && (!facts.place.isMetOnce || entersTenant(facts.place, [facts.step])),
  },
  {
    reason: 'keysOnBothSides',
    because: 'Indexes narrow both sides, and the database knows which has fewer rows.',
    shape: 'join',
    when: (facts) =>
      facts.isFew &&
      facts.isRequired &&
      !goesDeeper(facts) &&
      !hasTooManyJoins(facts) &&
      namesKeys(facts.step.where, facts.step.relation.target),
  },
  {
    reason: 'fewRows',
    because: 'The outer rows are few, and each related row is read at most once.',
    shape: 'perRow',
    when: (facts) =>
      facts.isFew &&
      (facts.place.isTenants || goesDeeper(facts) || (isList(facts) && hasTooManyJoins(facts))),
  },
  {
    reason: 'nestedTooDeep',
    because: 'The outer rows are few, but SQLite cannot parse one more subquery inside another.',
    shape: 'reachedSet',
    when: isTooDeep,
  },
  {
    reason: 'goesDeeper',
    because: 'More steps follow, which would be taken again for each outer row.',
    shape: 'set',
    when: (facts) => goesDeeper(facts) || isTooDeep(facts),
  },
  {
    reason: 'insideSet',
    because: 'All the outer rows are read, so one pass over the related rows is quickest.',
    shape: 'set',
    when: (facts) => isList(facts) && facts.place.isInSet && !facts.isFew,
  },
  {
    reason: 'manyLists',
    because: 'The filter has many to-many steps, which are slow to plan as joins and to run for each row.',
    shape: 'set',
    when: (facts) =>
      isList(facts) &&
      (facts.dialect.searchesForEachRow ? facts.lookups >= MAX_LOOKUPS : hasTooManyJoins(facts)),
  },
  { reason: 'simpleStep', because: 'The database plans this well.', shape: 'join', when: OTHERWISE },
];

function isTooDeep({ dialect, step }: RelatedFacts): boolean {
  return (
    dialect.hasShallowParser && someNode(step.where, (node) => node.kind === 'related' || readsMany(node))
  );
}

export function isPossibleStep(shape: RelatedShape, facts: RelatedFacts): boolean {
  if (shape === 'reachedSet') return facts.mayReach;
  if (shape === 'sharedPass') return facts.dialect.sharesNamedSets;
  return shape === 'set' || shape === 'driver' || !isTooDeep(facts);
}
