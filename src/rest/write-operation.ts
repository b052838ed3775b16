import type { ParameterAt } from '../support/parameters.js';
import { isList, isObject, type UnknownRecord } from '../support/records.js';
import type { Selection } from './read-selection.js';

export interface Operation {
  /** Holds only names from the schema. A caller's values travel in `variables`. */
  readonly source: string;
  readonly variables: UnknownRecord;
  /** For each variable, the argument that it is and the way back to its URL parameters. */
  readonly origins: ReadonlyMap<string, { readonly argument: string; readonly parameterAt: ParameterAt }>;
}

export function writeOperation(root: Selection, pageFields: string): Operation {
  const declarations: string[] = [];
  const variables: Record<string, unknown> = {};
  const origins = new Map<string, { argument: string; parameterAt: ParameterAt }>();

  function writeArguments({ shape, args }: Selection): string {
    if (!args) return '';
    const isConnection = shape.refined?.shape === 'connection';
    const written = shape.field.args.flatMap(({ name, type }) => {
      const key = isConnection && name === 'first' && args.input.limit !== undefined ? 'limit' : name;
      // `filter` is always there, so that an error on this field leads back to its parameters.
      if (args.input[key] === undefined && name !== 'filter') return [];
      const variable = `v${declarations.length}`;
      declarations.push(`$${variable}: ${String(type)}`);
      if (args.input[key] !== undefined) variables[variable] = args.input[key];
      origins.set(variable, { argument: key, parameterAt: args.parameterAt });
      return [`${name}: $${variable}`];
    });
    return `(${written.join(' ')})`;
  }

  function writeField(selection: Selection, extraFields = ''): string {
    const { shape, fields, includes } = selection;
    const args = writeArguments(selection);
    // In the resource's order and not the caller's, so that equal requests share one cached document.
    const scalars = fields
      ? [...shape.fields.values()].filter((field) => fields.has(field))
      : shape.defaultFields;
    const relations = [...shape.includes.values()].flatMap((included) => includes.get(included) ?? []);
    const row = [
      ...scalars.map((field) => field.name),
      ...relations.map((included) => writeField(included)),
    ].join(' ');
    return `${shape.field.name}${args} { ${shape.refined?.shape === 'connection' ? `nodes { ${row} } ${extraFields}` : row} }`;
  }

  const field = writeField(root, pageFields);
  return {
    source: `query Rest(${declarations.join(' ')}) { ${field} }`,
    variables,
    origins,
  };
}

/** The rows of a field's value, with each included connection made a plain list too. */
export function rowsOf({ shape, includes }: Selection, value: unknown): unknown {
  const rows = shape.refined?.shape === 'connection' && isObject(value) ? value.nodes : value;
  if (![...includes.keys()].some(holdsConnection)) return rows;
  const reshape = (row: unknown): unknown => {
    if (isList(row)) return row.map(reshape);
    if (!isObject(row)) return row;
    const nested = Array.from(includes, ([{ field }, included]) => [
      field.name,
      rowsOf(included, row[field.name]),
    ]);
    return { ...row, ...Object.fromEntries(nested) };
  };
  return reshape(rows);
}

function holdsConnection({ refined, includes }: Selection['shape']): boolean {
  return refined?.shape === 'connection' || [...includes.values()].some(holdsConnection);
}
