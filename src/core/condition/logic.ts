import { groupBy } from '../../support/lists.js';
import type { Relation } from '../model/model.js';
import { ALWAYS, type Condition, NEVER, type Node } from './condition.js';

// These constructors fold constants away, since Prisma misreads an empty group at any depth.

export function and(parts: readonly Condition[]): Condition {
  return group('and', parts);
}

export function or(parts: readonly Condition[]): Condition {
  return group('or', parts);
}

export function not(part: Condition): Condition {
  if (part === ALWAYS) return NEVER;
  if (part === NEVER) return ALWAYS;
  if (part.kind === 'paired') return { kind: 'paired', holds: part.fails, fails: part.holds };
  return part.kind === 'not' ? part.part : { kind: 'not', part };
}

export function related(relation: Relation, where: Condition, isScope?: boolean): Condition {
  const alwaysExists = !relation.many && !relation.optional && !relation.mayDangle;
  if (where === NEVER || (where === ALWAYS && alwaysExists)) return where;
  return { kind: 'related', relation, where, isScope };
}

export function paired(holds: Condition, fails: Condition): Condition {
  return { kind: 'paired', holds, fails };
}

function group(kind: 'and' | 'or', given: readonly Condition[]): Condition {
  const neutral = kind === 'and' ? ALWAYS : NEVER;
  const decisive = kind === 'and' ? NEVER : ALWAYS;
  if (given.length <= 1) return given[0] ?? neutral;
  const flat: Condition[] = [];
  for (const part of given) {
    if (part === decisive) return decisive;
    if (part.kind === kind) for (const inner of part.parts) flat.push(inner);
    else flat.push(part);
  }
  const parts = shareJoins(kind, flat);
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral);
}

function isJoin(part: Condition): part is Node<'related'> {
  return part.kind === 'related' && !part.relation.many;
}

/** Prisma joins a to-one relation anew for each condition on it, so siblings are merged. */
function shareJoins(kind: 'and' | 'or', parts: readonly Condition[]): readonly Condition[] {
  if (parts.findIndex(isJoin) === parts.findLastIndex(isJoin)) return parts;
  const merged = Array.from(
    groupBy(parts.filter(isJoin), (join) => [join.relation]),
    ([relation, siblings]) =>
      related(
        relation,
        group(
          kind,
          siblings.map((join) => join.where),
        ),
        siblings.some((join) => join.isScope),
      ),
  );
  const rest = parts.filter((part) => !isJoin(part));
  // A merge can fold to a constant, which must not stay inside a group.
  const hasFolded = !merged.every(isJoin);
  return hasFolded ? [group(kind, [...rest, ...merged])] : [...rest, ...merged];
}
