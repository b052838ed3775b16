import type { Condition, Node } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import { aggregateIn, MAX_JOINED_STEPS } from '../../../core/condition/inspect.js';
import type { Aggregate, Step } from '../../../core/condition/value.js';
import { firstOf, groupBy } from '../../../support/lists.js';
import { decide } from '../../choice.js';
import { toPredicate } from '../../memory/to-predicate.js';
import type { Place } from './place.js';
import type { RelatedShape, Test } from './plan.js';
import { isSubquery } from './plan.js';
import type { Entry } from './plan-rows.js';
import { planPath, planSteps, startsAtTenant } from './plan-rows.js';
import { planAggregate, planAppSql, planValue } from './plan-values.js';
import type { Planner } from './planner.js';
import { isPossibleStep, RELATED_SHAPES } from './related-shapes.js';
import type { Standing } from './standing.js';
import { OPTIONAL } from './standing.js';

const ENTRIES: Readonly<Record<Exclude<RelatedShape, 'sharedPass'>, Entry>> = {
  join: 'perRow',
  perRow: 'perRow',
  reachedSet: 'reached',
  set: 'whole',
  driver: 'whole',
};

export function planTest(condition: Condition, place: Place, standing: Standing, planner: Planner): Test {
  const aggregate = soleAggregate(condition);
  if (!aggregate) return pushDown(condition, place, standing, planner);
  const joined = place.aggregates.get(aggregate);
  if (!joined || joined.shape === 'perRow') return planHaving(condition, aggregate, place, standing, planner);

  const test = onAggregate(condition, standing.negated);
  // Saying that the row must have a group lets the database start from the groups.
  const needsGroup =
    standing.isRequired && passesWithNoRows(condition, aggregate, planner) === standing.negated;
  return needsGroup ? { kind: 'all', parts: [{ kind: 'hasGroup', aggregate }, test] } : test;
}

function pushDown(condition: Condition, place: Place, standing: Standing, planner: Planner): Test {
  const { negated } = standing;
  switch (condition.kind) {
    case 'and':
    case 'or': {
      const needsAll = (condition.kind === 'and') !== negated;
      const inner = { ...standing, isRequired: standing.isRequired && needsAll };
      const parts = sharingWork(condition).map((part) => planTest(part, place, inner, planner));
      return { kind: needsAll ? 'all' : 'any', parts };
    }
    case 'not':
      return planTest(condition.part, place, { ...standing, negated: !negated }, planner);
    case 'paired':
      return planTest(
        negated ? condition.fails : condition.holds,
        place,
        { ...standing, negated: false },
        planner,
      );
    case 'related':
      return planRelated(condition, place, standing, planner);
    case 'opaque': {
      const leaf: Test = { kind: 'leaf', leaf: condition, negated };
      if (!negated) return leaf;
      // As through Prisma, so that a scope's `NOT` lets no more rows through here than there.
      const unknown = planTest(condition.unknownWhen, place, OPTIONAL, planner);
      return { kind: 'any', parts: [unknown, leaf] };
    }
    default:
      if (condition.kind === 'sql') planAppSql(condition, place, planner);
      if ('column' in condition) {
        planValue(condition.column, place, planner);
        planner.seek(condition.column, place.model);
      }
      return { kind: 'leaf', leaf: condition, negated };
  }
}

/** Tests on one aggregate share one pass over its rows. */
function sharingWork({ kind, parts }: Node<'and'> | Node<'or'>): Condition[] {
  const groups = groupBy(parts, (part) => [soleAggregate(part) ?? part]).values();
  return Array.from(groups, (same) =>
    same.length > 1 && same.length < parts.length ? [{ kind, parts: same }] : same,
  ).flat();
}

function planRelated(step: Node<'related'>, place: Place, standing: Standing, planner: Planner): Test {
  const { relation, where } = step;
  const { negated, isRequired, isAnchor = false } = standing;
  const { dialect, lookups, joins } = planner;
  if (!relation.many && (where !== ALWAYS || relation.foreignKey.length === 0)) planner.toOneSteps++;

  const sets = planner.sets.get(relation) ?? 0;
  const few = isAnchor ? { isFew: false, mayReach: false } : planner.countOnFew(place);
  const facts = {
    step,
    place,
    dialect,
    isRequired,
    isAnchor: isAnchor && isRequired,
    startsAtTenant: () => startsAtTenant(place, step, planner),
    lookups,
    joins,
    sets,
    ...few,
  };
  const shape = planner.note(
    decide(`${place.name}.${relation.name}`, RELATED_SHAPES, facts, (one) => isPossibleStep(one, facts)),
  );

  if (shape === 'sharedPass') return planInPass(step, place, negated, planner);
  if (shape === 'set') planner.sets.set(relation, sets + 1);
  if (relation.many && isSubquery(shape)) planner.lookups++;
  if (relation.many && shape === 'join' && isRequired) planner.joins++;
  const path = planPath([step], few.isFew ? place : { ...place, reach: undefined }, ENTRIES[shape], planner);
  if (isSubquery(shape)) return { kind: 'exists', path, negated, mayJoin: shape === 'join' };
  const mayStart = shape === 'driver' || (!dialect.misjudgesSets && mayJoin(standing, planner));
  return { kind: 'set', path, negated, membership: mayStart && !negated ? 'start' : 'probe' };
}

function planInPass({ relation, where }: Step, place: Place, negated: boolean, planner: Planner): Test {
  // A step inside a pass must not wait for that same pass.
  const { depth } = place;
  let pass = planner.passes.find(
    (one) => one.depth === depth && firstOf(one.path.steps).relation === relation,
  );
  if (!pass) {
    const steps = planSteps([{ relation, where: ALWAYS }], place, 'whole', planner);
    pass = { path: { kind: 'path', start: undefined, steps }, row: firstOf(steps).row, depth, tests: [] };
    planner.passes.push(pass);
  }
  const test = planTest(where, pass.row, OPTIONAL, planner);
  return { kind: 'passed', pass, index: pass.tests.push(test) - 1, negated };
}

/** A condition on one aggregate alone is asked of its rows or its groups, which then need no join. */
function planHaving(
  condition: Condition,
  aggregate: Aggregate,
  place: Place,
  standing: Standing,
  planner: Planner,
): Test {
  const own = planAggregate(aggregate, place, planner);
  const shared =
    own.shape === 'groups' && planner.dialect.sharesNamedSets ? planner.groups.get(aggregate) : undefined;
  const of = shared ?? own;
  if (of.shape === 'groups') planner.groups.set(aggregate, of);
  if (of.shape === 'perRow') return { kind: 'measure', of, having: onAggregate(condition, standing.negated) };
  // A row with no related rows is in no group. If it passes, the groups that fail are sought.
  const passesWithNone = passesWithNoRows(condition, aggregate, planner);
  const negated = standing.negated !== passesWithNone;
  const membership =
    !planner.options.hasManyGroups && mayJoin({ ...standing, negated }, planner) ? 'join' : 'probe';
  return {
    kind: 'groups',
    of,
    having: onAggregate(condition, passesWithNone),
    negated,
    membership,
    isShared: shared !== undefined,
  };
}

/** Counts one more set that the database may join, unless it has enough orders to try already. */
function mayJoin({ isRequired, negated }: Standing, planner: Planner): boolean {
  return isRequired && !negated && planner.joins++ < MAX_JOINED_STEPS;
}

function onAggregate(condition: Condition, negated: boolean): Test {
  switch (condition.kind) {
    case 'and':
    case 'or': {
      const parts = condition.parts.map((part) => onAggregate(part, negated));
      return { kind: (condition.kind === 'and') === negated ? 'any' : 'all', parts };
    }
    case 'not':
      return onAggregate(condition.part, !negated);
    case 'paired':
    case 'related':
      throw new Error('This is no test of an aggregate.');
    default:
      return { kind: 'leaf', leaf: condition, negated };
  }
}

function passesWithNoRows(condition: Condition, { fn }: Aggregate, { dialect }: Planner): boolean {
  const value = fn === 'count' || fn === 'sum' ? 0 : null;
  function passes(test: Test): boolean {
    if ('parts' in test) return test.parts[test.kind === 'all' ? 'every' : 'some'](passes);
    if (test.kind !== 'leaf' || !('column' in test.leaf)) throw new Error('This is no test of an aggregate.');
    const column = { ...test.leaf.column, name: 'value', derivation: undefined };
    return toPredicate({ ...test.leaf, column }, dialect)({ value }) !== test.negated;
  }
  return passes(onAggregate(condition, false));
}

/** The aggregate that every leaf of a condition tests, if there is one. */
function soleAggregate(condition: Condition): Aggregate | undefined {
  if (condition.kind === 'not') return soleAggregate(condition.part);
  if (condition.kind !== 'and' && condition.kind !== 'or') return aggregateIn(condition);
  const [first] = condition.parts;
  const aggregate = first && soleAggregate(first);
  return aggregate && condition.parts.every((part) => part === first || soleAggregate(part) === aggregate)
    ? aggregate
    : undefined;
}
