import { existsSync, readFileSync } from 'node:fs';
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

/** By `Model.column`. The datamodel lacks them, but a generated client holds the schema's text. */
export function readNativeTypes(clientFile: string): NativeTypes {
  // The first is where the prisma-client generator keeps it, and the second where prisma-client-js does.
  const file = [join(dirname(clientFile), 'internal', 'class.ts'), clientFile].find(existsSync);
  const [, embedded = '""'] = (file && EMBEDDED_SCHEMA.exec(readFileSync(file, 'utf8'))) || [];
  const schema: string = JSON.parse(embedded);

  const natives = new Map<string, NativeType | 'unusable'>();
  for (const [, model, body = ''] of schema.matchAll(/^(?:model|view) (\w+) \{(.*?)^\}/gms)) {
    for (const [, column, attributes = ''] of body.matchAll(/^ *(\w+) ([^\n]*?)(?:\/\/.*)?$/gm)) {
      const [, native] = ATTRIBUTES.find(([pattern]) => pattern.test(attributes)) ?? [];
      if (native) natives.set(`${model}.${column}`, native);
    }
  }
  return natives;
}
