import type { Column, Model } from '../../core/model/model.js';
import { RESERVED_NAMES } from '../../core/rules/rules.js';
import { uncapitalize } from '../../support/names.js';
import { isOffered } from './column-roles.js';
import { type Link, linkOf, linksOf } from './links.js';
import { camelCase, Namespace, pascalCase, singular } from './names.js';
import type { Source } from './read-source.js';

/** What is offered of one model, and under which names. Refiner, object type and resource all follow it. */
export interface ModelPlan {
  readonly model: Model;
  /** Of its refiner and its object type. */
  readonly name: string;
  readonly variable: string;
  readonly columns: readonly { readonly name: string; readonly column: Column }[];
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
  const models = all.flatMap((model) => {
    const name = source.generated ? types.take(pascalCase(model.name)) : model.name;
    return chosen.includes(model) ? planModel(model, name, chosen, source) : [];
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

function planModel(model: Model, typeName: string, chosen: readonly Model[], source: Source): ModelPlan {
  const { generated, nativeTypes } = source;
  const names = new Namespace(RESERVED_NAMES, 'Field');
  const spell = generated ? camelCase : asInSchema;
  const columns = [...model.columns.values()]
    .filter(
      (column) => isOffered(column, model) && nativeTypes.get(`${model.name}.${column.name}`) !== 'unusable',
    )
    .map((column) => ({ name: names.take(spell(column.name)), column }));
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
  return {
    model,
    name: typeName,
    variable: `${generated ? camelCase(typeName) : uncapitalize(typeName)}Refiner`,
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
