import anyAscii from 'any-ascii';
import type { Column, Model, Relation } from '../../core/model/model.js';
import { RESERVED_NAMES } from '../../core/rules/rules.js';
import { uncapitalize } from '../../support/names.js';
import { canBeOffered, hasFewValues, labelOf } from './column-roles.js';
import { type Link, linkOf, linksOf } from './links.js';
import { camelCase, Namespace, pascalCase, singular } from './names.js';
import { findOwners } from './owners.js';
import type { Source } from './read-source.js';
import { sensitiveColumn } from './sensitive.js';
import { nameRefiners, nameServedTypes, type Offer, RESERVED_TYPES } from './type-names.js';

export interface PlannedColumn {
  readonly name: string;
  readonly column: Column;
  /** What it seems to hold, if it starts hidden for that. */
  readonly sensitive: string | undefined;
}

/** What is offered of one model, and under which names. Refiner, object type and resource all follow it. */
export interface ModelPlan {
  readonly model: Model;
  /** Of its refiner and its object type. */
  readonly name: string;
  readonly variable: string;
  /** The variable that says which columns are shown. */
  readonly switches: string;
  readonly columns: readonly PlannedColumn[];
  /** The relations of its `scopeFrom`. */
  readonly owners: readonly Relation[];
  /** Those that it cannot have, since their model gets no refiner. */
  readonly unwrittenOwners: readonly Relation[];
  /** `count` names the number of a list's rows, where SQL is on. */
  readonly links: readonly (Link & { readonly count: string | undefined })[];
  /** For the names of further definitions. */
  readonly names: Namespace;
}

export interface Plan {
  readonly source: Source;
  readonly models: readonly ModelPlan[];
  /** The GraphQL name of each of Prisma's enums. */
  readonly enums: ReadonlyMap<string, string>;
}

type Definitions = Pick<ModelPlan, 'columns' | 'links' | 'names'>;

export function planFor(source: Source, chosen: readonly Model[]): Plan {
  const all = [...source.models.values()];
  const enums = [
    ...new Set(
      all.flatMap(({ columns }) => [...columns.values()].flatMap((column) => column.enum?.name ?? [])),
    ),
  ];
  // Every model and enum takes its names, so that a later run for other models gives the same ones.
  const offers = offersOf(all, source);
  const types = source.generated ? nameServedTypes(offers, enums) : nameRefiners(offers);
  const stems = new Namespace([], 'Row');
  const owners = findOwners(all, source.cascades);
  const models = all.flatMap((model) => {
    const stem = stems.take(stemOf(model, source));
    if (!chosen.includes(model)) return [];
    const own = owners.get(model) ?? [];
    return {
      model,
      name: types.get(model.name) ?? model.name,
      variable: `${stem}Refiner`,
      switches: `${stem}Columns`,
      ...planDefinitions(model, chosen, source),
      owners: own.filter(({ target }) => chosen.includes(target)),
      unwrittenOwners: own.filter(({ target }) => !chosen.includes(target)),
    };
  });
  return { source, models, enums: new Map(enums.map((name) => [name, types.get(name) ?? name])) };
}

/** A model's variables follow its own name and not its type's, which other models can change. */
function stemOf({ name }: Model, { generated }: Source): string {
  if (!generated) return uncapitalize(name);
  return camelCase(name) + (RESERVED_TYPES.test(pascalCase(name)) ? 'Row' : '');
}

/** What each model would offer if all were written, with every column shown. */
function offersOf(all: readonly Model[], source: Source): Offer[] {
  const plans = all.map((model) => ({ model, ...planDefinitions(model, all, source) }));
  const listed = new Set(
    plans.flatMap(({ links }) => links.filter(({ many }) => many).map(({ target }) => target)),
  );
  return plans.map(({ model, columns, links }) => {
    const counted = [
      ...columns.filter(({ column }) => hasFewValues(column)),
      ...links.filter(({ isShared, target }) => isShared && labelOf(target)),
    ];
    return {
      model,
      isListed: listed.has(model),
      facets: source.generated ? counted.map(({ name }) => name) : [],
    };
  });
}

function planDefinitions(model: Model, chosen: readonly Model[], source: Source): Definitions {
  const { generated, nativeTypes } = source;
  // GraphQL would find `constructor` and its like in every filter.
  const names = new Namespace(
    [
      ...RESERVED_NAMES,
      ...Object.getOwnPropertyNames(Object.prototype).filter((name) => !name.startsWith('_')),
    ],
    'Field',
  );
  const spell = generated ? camelCase : asInSchema;
  const planColumn = (column: Column): PlannedColumn => ({
    name: names.take(spell(column.name)),
    column,
    sensitive: sensitiveColumn(column, model),
  });
  const usable = [...model.columns.values()].filter(
    (column) => canBeOffered(column) && nativeTypes.get(`${model.name}.${column.name}`) !== 'unusable',
  );
  const shown = usable.filter((column) => !sensitiveColumn(column, model)).map(planColumn);
  const found = generated
    ? linksOf(model, chosen)
    : [...model.relations.values()]
        .filter(({ target }) => chosen.includes(target))
        .map((relation) => linkOf([relation], asInSchema(relation.name)));
  const links = found
    .map((link) => ({ ...link, name: names.take(link.name, generated && qualifierOf(link)) }))
    .map((link) => ({
      ...link,
      count: generated && link.many ? names.take(countName(link.name)) : undefined,
    }));
  // A hidden column takes its name last, and so changes no other's.
  const columns = [...shown, ...usable.filter((column) => sensitiveColumn(column, model)).map(planColumn)];
  return { columns, links, names };
}

/** Without the generator, names stay as close to the schema's as a definition's can. */
function asInSchema(name: string): string {
  return uncapitalize(
    anyAscii(name)
      .replace(/^[^A-Za-z]+|\W/g, '')
      .replace(/^[A-Z]+$/, (upper) => upper.toLowerCase()),
  );
}

/** Tells a link from another of its name: `reportsToEmployee`, `countryRow`, or `tagsViaPostTag`. */
function qualifierOf({ name, path, target }: Link): string {
  const [table = '', onward] = path.split('.');
  if (onward) return `Via${pascalCase(table)}`;
  const noun = singular(pascalCase(target.name));
  return noun === pascalCase(name) ? 'Row' : noun;
}

/** `filmCount`, or `filmCountByLanguage`. */
function countName(list: string): string {
  return list.replace(/^.+?(?=(By|Via)[A-Z]|$)/, (noun) => `${singular(noun)}Count`);
}
