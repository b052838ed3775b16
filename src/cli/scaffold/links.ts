import { inverseOf, type Model, type Relation } from '../../core/model/model.js';
import { lastOf } from '../../support/lists.js';
import { marksDeletion } from './column-roles.js';
import { camelCase, pascalCase, plural, singular, wordsOf } from './names.js';

/** A relation, or a path through a join table, under a name that reads well. */
export interface Link {
  readonly name: string;
  readonly path: string;
  readonly target: Model;
  readonly many: boolean;
  /** Whether several rows may lead to the same related row. */
  readonly isShared: boolean;
}

const KEY_WORDS = ['id', 'uuid', 'key', 'code', 'fk', 'no'];

/** The ways from a model to those of `chosen`. */
export function linksOf(model: Model, chosen: readonly Model[]): Link[] {
  return [...model.relations.values()].flatMap((relation) => {
    const table = relation.target;
    const sides = relation.many ? sidesOf(table) : [];
    const onward = sides.includes(inverseOf(relation)) && sides.find((side) => side !== inverseOf(relation));
    // Without its refiner, nothing would hide the table's deleted rows.
    const canCross = onward && (chosen.includes(table) || isBareJoinTable(table));
    const links = [linkOf([relation], nameOf(relation))];
    if (canCross) links.push(linkOf([relation, onward], plural(nameOf(onward))));
    return links.filter(({ target }) => chosen.includes(target));
  });
}

export function linkOf(relations: readonly Relation[], name: string): Link {
  const last = lastOf(relations);
  return {
    name,
    path: relations.map((relation) => relation.name).join('.'),
    target: last.target,
    many: relations.some(({ many }) => many),
    isShared: inverseOf(last).many,
  };
}

/** Whether a model only pairs two others, with at most a key and timestamps of its own. */
export function isBareJoinTable(model: Model): boolean {
  const keys = sidesOf(model).flatMap(({ foreignKey }) => foreignKey);
  const isBookkeeping = [...model.columns.values()].every(
    (column) =>
      keys.includes(column.name) ||
      model.key.includes(column) ||
      (column.type === 'DateTime' && /creat|updat|modif/i.test(column.name) && !marksDeletion(column)),
  );
  return keys.length > 0 && model.relations.size === 2 && isBookkeeping;
}

/** The two relations whose foreign keys together are a unique key of a join table. None for another model. */
function sidesOf(model: Model): Relation[] {
  const holders = [...model.relations.values()].filter(({ foreignKey }) => foreignKey.length > 0);
  for (const key of model.uniqueKeys) {
    const names = key.map(({ name }) => name);
    const sides = holders.filter(({ foreignKey }) => foreignKey.every((name) => names.includes(name)));
    const covered = new Set(sides.flatMap(({ foreignKey }) => foreignKey));
    if (sides.length === 2 && covered.size === names.length && sides.every((side) => inverseOf(side).many))
      return sides;
  }
  return [];
}

/** A name that someone chose is kept. One that `prisma db pull` made up is taken from the foreign key. */
function nameOf(relation: Relation): string {
  const { name, target, many } = relation;
  const isMadeUp =
    name.replace(/^other_/, '') === target.name || new RegExp(`^(other_)?${target.name}_.+To.`).test(name);
  if (!isMadeUp) return camelCase(name);

  const inverse = inverseOf(relation);
  const noun = (many ? plural : singular)(camelCase(target.name));
  const hasTwin = [...inverse.target.relations.values()].some(
    (other) => other !== relation && other.target === target,
  );
  if (relation.foreignKey.length > 0) return !hasTwin && isHintAt(noun, relation) ? noun : roleOf(relation);
  return hasTwin && inverse.foreignKey.length > 0 ? `${noun}By${pascalCase(roleOf(inverse))}` : noun;
}

/** Whether a foreign key only hints at its target, as `ship_via` does at `shipper`. Its column has that name itself. */
function isHintAt(noun: string, { foreignKey }: Relation): boolean {
  const words = foreignKey.flatMap(wordsOf);
  const [first = ''] = words;
  return first.length > 2 && noun.startsWith(first) && !words.some((word) => KEY_WORDS.includes(word));
}

/** `originalLanguage`, for the foreign key `original_language_id`. */
function roleOf({ foreignKey, target }: Relation): string {
  const words = foreignKey.length === 1 ? wordsOf(lastOf(foreignKey)) : [];
  const role = words.filter((word) => !KEY_WORDS.includes(word)).join('_');
  return role ? camelCase(role) : singular(camelCase(target.name));
}
