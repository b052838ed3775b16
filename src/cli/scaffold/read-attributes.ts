import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { NativeType } from '../../core/model/model.js';

const EMBEDDED_SCHEMA = /"inlineSchema": ("(?:[^"\\]|\\.)*")/;

/** `unusable` is a String to Prisma, on which the database rejects text operators or sorting. */
export type NativeTypes = ReadonlyMap<string, NativeType | 'unusable'>;

const ATTRIBUTES: readonly (readonly [RegExp, NativeType | 'unusable'])[] = [
  [/@db\.(Xml|Inet|Bit|VarBit)\b/, 'unusable'],
  [/@db\.Uuid\b/, 'uuid'],
  [/@db\.SmallInt\b/, 'smallint'],
  [/@db\.Date\b/, 'date'],
  [/@db\.Time\b/, 'time'],
  [/@db\.(Timestamp(tz)?(?![\w(])|(Timestamp|Timestamptz|DateTime)\([4-6]\))/, 'timestamp(6)'],
];

/** What the datamodel lacks, by `Model.field`. */
export interface Attributes {
  readonly nativeTypes: NativeTypes;
  /** The relations whose row takes this one along when it is deleted. */
  readonly cascades: ReadonlySet<string>;
}

/** A generated client holds the schema's text. */
export function readAttributes(clientFile: string | undefined): Attributes {
  // The first is where the prisma-client generator keeps it, and the second where prisma-client-js does.
  const file = clientFile && [join(dirname(clientFile), 'internal', 'class.ts'), clientFile].find(isFile);
  const [, embedded = '""'] = (file && EMBEDDED_SCHEMA.exec(readFileSync(file, 'utf8'))) || [];
  const schema: string = JSON.parse(embedded);

  const nativeTypes = new Map<string, NativeType | 'unusable'>();
  const cascades = new Set<string>();
  for (const [, model, body = ''] of schema.matchAll(/^(?:model|view) (\w+) \{(.*?)^\}/gms)) {
    for (const [, field, attributes = ''] of body.matchAll(/^ *(\w+) ([^\n]*?)(?:\/\/.*)?$/gm)) {
      const [, native] = ATTRIBUTES.find(([pattern]) => pattern.test(attributes)) ?? [];
      if (native) nativeTypes.set(`${model}.${field}`, native);
      if (/onDelete: *Cascade/.test(attributes)) cascades.add(`${model}.${field}`);
    }
  }
  return { nativeTypes, cascades };
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
