import type { Column, Model, Relation } from '../../core/model/model.js';
import { RESERVED_NAMES } from '../../core/rules/rules.js';
import { uncapitalize } from '../../support/names.js';
import { canBeOffered } from './column-roles.js';
import { type Link, linkOf, linksOf } from './links.js';
import { camelCase, Namespace, pascalCase, singular } from './names.js';
import { findOwners } from './owners.js';
import type { Source } from './read-source.js';
import { sensitiveColumn } from './sensitive.js';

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

/** Types that GraphQL, Relay, the plugin or the scaffolded server has, or whose inputs the plugin has. */
const RESERVED_TYPES = [
  ...['Query', 'Mutation', 'Subscription', 'Node', 'PageInfo', 'SortDirection', 'Trashed'],
  ...[
    'String',
    'ID',
    'UUID',
    'Int',
    'BigInt',
    'Float',
    'Decimal',
    'Boolean',
    'DateTime',
    'Date',
    'Time',
    'Bytes',
  ],
];

export function planFor(source: Source, chosen: readonly Model[]): Plan {
  // Every model and enum takes its name, so that a later run for other models gives the same ones.
  const types = new Namespace(RESERVED_TYPES, 'Row');
  const all = [...source.models.values()];
  const owners = findOwners(all, source.cascades);
  const models = all.flatMap((model) => {
    const name = source.generated ? types.take(pascalCase(model.name)) : model.name;
    if (!chosen.includes(model)) return [];
    const own = owners.get(model) ?? [];
    return {
      ...planModel(model, name, chosen, source),
      owners: own.filter(({ target }) => chosen.includes(target)),
      unwrittenOwners: own.filter(({ target }) => !chosen.includes(target)),
    };
  });
  const enums = new Set(
    all.flatMap(({ columns }) => [...columns.values()].flatMap((column) => column.enum?.name ?? [])),
  );
  return {
    source,
    models,
    enums: new Map(Array.from(enums, (name) => [name, types.take(pascalCase(name), 'Enum')])),
  };
}

function planModel(
  model: Model,
  typeName: string,
  chosen: readonly Model[],
  source: Source,
): Omit<ModelPlan, 'owners' | 'unwrittenOwners'> {
  const { generated, nativeTypes } = source;
  const names = new Namespace(RESERVED_NAMES, 'Field');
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
  const stem = generated ? camelCase(typeName) : uncapitalize(typeName);
  return {
    model,
    name: typeName,
    variable: `${stem}Refiner`,
    switches: `${stem}Columns`,
    columns,
    links,
    names,
  };
}

/** Without the generator, names stay as close to the schema's as a definition's can. */
function asInSchema(name: string): string {
  return uncapitalize(name.replace(/^[^A-Za-z]+/, '').replace(/^[A-Z]+$/, (upper) => upper.toLowerCase()));
}

/** Tells a link from another of its name: `reportsToEmployee`, or `tagsViaPostTag`. */
function qualifierOf({ path, target }: Link): string {
  const [table = '', onward] = path.split('.');
  return onward ? `Via${pascalCase(table)}` : pascalCase(target.name);
}

/** `filmCount`, or `filmCountByLanguage`. */
function countName(list: string): string {
  return list.replace(/^.+?(?=(By|Via)[A-Z]|$)/, (noun) => `${singular(noun)}Count`);
}
