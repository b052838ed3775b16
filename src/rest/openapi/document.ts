import type { Respell } from '../../core/operand/operand.js';
import type { Rules } from '../../core/rules/rules.js';
import { capitalize } from '../../support/names.js';
import type { UnknownRecord as Schema } from '../../support/records.js';
import type { Spelling } from '../../url/options.js';
import type { RestOptions } from '../options.js';
import { isListShape, type Resource, type Row, type Shape } from '../resources.js';
import { PROBLEM_SCHEMA, pageSchema, rowBodySchema } from './body-schemas.js';
import { Components, filterSchema, sortPaths, usingSchema } from './filter-schemas.js';
import { namesParameter, parameter } from './query-parameters.js';
import { summaryParameters } from './summary-parameters.js';

/** An OpenAPI 3.1 document for the resources. */
export function openApiDocument(
  resources: readonly Resource[],
  base: string,
  spelling: Spelling,
  respell: Respell,
  { info, body, rowBody }: RestOptions,
): Schema {
  const components = new Components(respell);
  const problem = (description: string): Schema => ({
    description,
    content: { 'application/problem+json': { schema: components.refer('Problem', () => PROBLEM_SCHEMA) } },
  });

  const responses = (description: string, schema: Schema, type = 'application/json'): Schema => ({
    200: { description, content: { [type]: { schema } } },
    400: problem('A parameter is refused.'),
    401: problem('The caller is not signed in.'),
    403: problem('The caller may not use a parameter or read a field.'),
    503: problem('The request took too long.'),
  });

  const listOperation = (resource: Resource): Schema => ({
    operationId: `list${capitalize(resource.name)}`,
    summary: resource.field.description ?? `List ${resource.name}`,
    parameters: [
      ...listParameters(resource.rules, (key) => key, spelling, components),
      ...aliasParameters(resource.rules, spelling),
      ...pageParameters(resource.rules, spelling),
      ...shapeParameters(resource, spelling, components),
      ...summaryParameters(resource, spelling),
    ],
    // A body that the app reshapes is not ours to describe.
    responses: responses('One page of the list.', body ? {} : pageSchema(resource, components)),
  });

  const exportOperation = (resource: Resource, maxRows: number): Schema => ({
    operationId: `export${capitalize(resource.name)}`,
    summary: `Export ${resource.name} as CSV`,
    parameters: [
      ...listParameters(resource.rules, (key) => key, spelling, components),
      ...aliasParameters(resource.rules, spelling),
      ...shapeParameters(withoutLists(resource), spelling, components),
    ],
    responses: responses(
      `Every row of the list. More than ${maxRows} are refused.`,
      { type: 'string' },
      'text/csv',
    ),
  });

  const rowOperation = (row: Row): Schema => ({
    operationId: `get${capitalize(row.name)}ByKey`,
    summary: `One ${row.rules.model.name}, by its key`,
    parameters: [
      ...Array.from(row.key, ([name, type]) => ({
        name,
        in: 'path',
        required: true,
        schema: respell(type).jsonSchema,
      })),
      ...usingParameters(row.rules, spelling.keys.using, components),
      ...shapeParameters(row, spelling, components),
    ],
    responses: {
      ...responses('The row.', rowBody ? {} : rowBodySchema(row)),
      404: problem('No row has this key, or the caller may not see it.'),
    },
  });

  const paths: Record<string, Schema> = {};
  for (const resource of resources) {
    paths[`${base}/${resource.name}`] = { get: listOperation(resource) };
    if (resource.csv)
      paths[`${base}/${resource.name}.csv`] = { get: exportOperation(resource, resource.csv.maxRows) };
    if (resource.row) paths[rowPath(base, resource.row)] = { get: rowOperation(resource.row) };
  }
  return {
    openapi: '3.1.0',
    info: info ?? { title: 'API', version: '1' },
    paths,
    components: { schemas: components.schemas },
  };
}

/** Such as `/api/stock/{productId}/{site}`. */
export function rowPath(base: string, { name, key }: Row): string {
  return [base, name, ...Array.from(key.keys(), (column) => `{${column}}`)].join('/');
}

/** JSON, since OpenAPI does not say how a `deepObject` nests and clients disagree. */
function jsonParameter(name: string, description: string, schema: Schema, required = false): Schema {
  return {
    name,
    in: 'query',
    description,
    required,
    content: { 'application/json': { schema, example: {} } },
  };
}

function usingParameters(rules: Rules, name: string, components: Components): Schema[] {
  if (rules.using.byName.size === 0) return [];
  const description = `The arguments of values, as JSON. ${name}[name]=value is read too.`;
  return [jsonParameter(name, description, usingSchema(rules, components))];
}

function listParameters(
  rules: Rules,
  nameOf: (key: string) => string,
  { keys }: Spelling,
  components: Components,
): Schema[] {
  const filterName = nameOf(keys.filter);
  const filter = jsonParameter(
    filterName,
    `Which rows to include, as JSON. ${filterName}[name][operator]=value is read too.`,
    filterSchema(rules, components),
    rules.implied.some((entry) => entry.required),
  );
  const paths = sortPaths(rules);
  const sorts = [
    ...paths.flatMap((path) => [path, `-${path}`]),
    ...paths.flatMap((path) => [`${path}:asc_nulls_first`, `${path}:desc_nulls_first`]),
  ];
  const sortHelp = 'The order. A leading - descends. NULLs come last unless the sort says otherwise.';
  return [
    filter,
    ...usingParameters(rules, nameOf(keys.using), components),
    ...namesParameter(nameOf(keys.sort), sortHelp, sorts),
  ];
}

function aliasParameters({ filters }: Rules, { aliases }: Spelling): Schema[] {
  const own = [...aliases].filter(([, path]) => filters.byName.has(path.split('.')[0] ?? ''));
  return own.map(([name, path]) => parameter(name, `Stands for the filter ${path}.`, { type: 'string' }));
}

function sizeSchema({ limits }: Rules): Schema {
  return { type: 'integer', minimum: 1, maximum: limits.maxPageSize };
}

function offsetParameter(name: string, { limits }: Rules): Schema {
  return parameter(name, 'Rows to skip.', { type: 'integer', minimum: 0, maximum: limits.maxOffset });
}

function pageParameters(rules: Rules, { keys }: Spelling): Schema[] {
  const text = { type: 'string' };
  return [
    parameter(
      `${keys.page}[size]`,
      `Rows on a page. ${rules.limits.defaultPageSize} by default.`,
      sizeSchema(rules),
    ),
    parameter(
      `${keys.page}[first]`,
      'The page size, counted from the start of the window.',
      sizeSchema(rules),
    ),
    parameter(`${keys.page}[last]`, 'The page size, counted from its end.', sizeSchema(rules)),
    parameter(`${keys.page}[after]`, 'A cursor from `links.next`.', text),
    parameter(`${keys.page}[before]`, 'A cursor from `links.prev`.', text),
    parameter(`${keys.page}[total]`, 'Asks for `meta.total` on a cursor page.', { type: 'boolean' }),
    parameter(`${keys.page}[number]`, 'Asks for a numbered page, which comes with a total.', {
      type: 'integer',
      minimum: 1,
    }),
    parameter(keys.limit, 'Rows on a numbered page.', sizeSchema(rules)),
    offsetParameter(keys.offset, rules),
  ];
}

function withoutLists(shape: Shape): Shape {
  const toOne = [...shape.includes].filter(([, included]) => !isListShape(included));
  return { ...shape, includes: new Map(toOne.map(([name, included]) => [name, withoutLists(included)])) };
}

function includedShapes({ includes }: Shape, prefix = ''): [string, Shape][] {
  return [...includes.values()].flatMap((shape): [string, Shape][] => {
    const path = prefix + shape.field.name;
    return [[path, shape], ...includedShapes(shape, `${path}.`)];
  });
}

function shapeParameters(resource: Shape, spelling: Spelling, components: Components): Schema[] {
  const { keys } = spelling;
  const included = includedShapes(resource);
  const fieldsOf = (name: string, { fields, defaultFields }: Shape): Schema[] =>
    namesParameter(
      name,
      `The fields to return, in place of ${defaultFields.map((field) => field.name).join(', ')}. Rows then hold these alone.`,
      Array.from(fields.values(), (field) => field.name),
    );

  const refinements = ([path, { refined }]: [string, Shape]): Schema[] => {
    if (!refined) return [];
    const nameOf = (key: string): string => `${keys.related}[${path}][${key}]`;
    const limit = parameter(
      nameOf(keys.limit),
      'Rows to include for each parent.',
      sizeSchema(refined.rules),
    );
    return [
      ...listParameters(refined.rules, nameOf, spelling, components).map((listed) => ({
        ...listed,
        required: false,
      })),
      limit,
      offsetParameter(nameOf(keys.offset), refined.rules),
    ];
  };
  return [
    ...fieldsOf(keys.fields, resource),
    ...namesParameter(
      keys.include,
      'Relations to nest in each row.',
      included.map(([path]) => path),
    ),
    ...included.flatMap(([path, shape]) => fieldsOf(`${keys.fields}[${path}]`, shape)),
    ...included.flatMap(refinements),
  ];
}
