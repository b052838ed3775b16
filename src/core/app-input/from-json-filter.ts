import { DbNull } from '@prisma/client/runtime/index-browser';
import { isList, isObject, isRecord, type UnknownRecord } from '../../support/records.js';
import { ALWAYS, type Condition, NEVER } from '../condition/condition.js';
import type { Dialect } from '../model/dialects.js';
import type { Column, Target } from '../model/model.js';
import { referenceTo } from './field-reference.js';
import { isInsensitive, refuseUnknownFilter } from './filter-names.js';
import { mismatch } from './to-column-value.js';
import { exact, unknownWhen, type Verdict } from './verdict.js';

/** Only the database can judge a filter on a Json column, so it is checked and kept as it is. */
export function fromJsonFilter(filter: UnknownRecord, column: Column, target: Target): Verdict {
  const { path, mode, ...tests } = filter;
  isInsensitive(mode);
  for (const [name, value] of Object.entries(tests)) {
    refuseUnknownFilter(name, column, target.dialect);
    checkOperand(name, value, target);
  }
  if (path !== undefined) checkPath(path, target.dialect);
  if (Object.keys(tests).length === 0) {
    if (path === undefined) return exact(ALWAYS);
    throw new Error('A `path` needs a test beside it.');
  }

  const asksForDbNull = [filter.equals, filter.not]
    .map(prismaNullName)
    .some((name) => name && name !== 'Json');
  const missing = { [column.name]: { ...(path !== undefined && { path }), equals: DbNull } };
  const unknown: Condition = asksForDbNull ? NEVER : { kind: 'opaque', where: missing, unknownWhen: NEVER };
  return unknownWhen(unknown, { kind: 'opaque', where: { [column.name]: filter }, unknownWhen: unknown });
}

function checkPath(path: unknown, dialect: Dialect): void {
  if (typeof dialect.jsonPath([]) === 'string') {
    if (typeof path !== 'string') throw mismatch('a `path` such as "$.key"', path);
  } else if (!isList(path) || path.some((key) => typeof key !== 'string')) {
    throw mismatch('a `path` that is a list of strings', path);
  }
}

function checkOperand(name: string, value: unknown, { model }: Target): void {
  const isText = name.startsWith('string_');
  if (referenceTo({ type: isText ? 'String' : 'Json', isList: false }, value, model)) return;
  // Prisma would send it as null.
  if (typeof value === 'number' && !Number.isFinite(value)) throw mismatch('a finite number', value);
  if (name === 'equals' || name === 'not') return;
  if (prismaNullName(value)) throw new Error(`Only \`equals\` and \`not\` take ${value}.`);
  if (name.startsWith('array_')) return;

  const sent = isObject(value) && typeof value.toJSON === 'function' ? value.toJSON() : value;
  if (typeof sent === 'string') return;
  if (isText) throw mismatch(`a string for \`${name}\``, value);
  // Anything else makes Prisma's query compiler panic.
  if (typeof sent !== 'number' && typeof sent !== 'bigint')
    throw mismatch(`a number or a string for \`${name}\``, value);
}

/** By name, since each Prisma runtime has its own copy of these constants. */
export function prismaNullName(value: unknown): 'Db' | 'Json' | 'Any' | undefined {
  const names: readonly ('Db' | 'Json' | 'Any')[] = ['Db', 'Json', 'Any'];
  return isObject(value) && !isRecord(value)
    ? names.find((name) => String(value) === `Prisma.${name}Null`)
    : undefined;
}
