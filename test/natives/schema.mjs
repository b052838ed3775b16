// Each type has two tables. In `…Row` it is the column `value`, which refers to `code`, the key of `…Key`.
import { NATIVE_TYPES } from './types.mjs';

function modelsOf({ name, scalar, attribute, barred, keyLength }) {
  const native = attribute ? `@db.${attribute}` : '';
  const isReferred = !barred.includes('foreign key');
  const row = `model ${name}Row {
  id Int @id
  value ${scalar}? ${native}
  ownerId Int?
  owner ${name}Row? @relation("owner", fields: [ownerId], references: [id])
  owned ${name}Row[] @relation("owner")
  ${isReferred ? `target ${name}Key? @relation(fields: [value], references: [code])` : ''}
}`;
  const key = `model ${name}Key {
  code ${scalar} @id${keyLength ? `(length: ${keyLength})` : ''} ${native}
  id Int
  ${isReferred ? `rows ${name}Row[]` : ''}
}`;
  return barred.includes('key') ? [row] : [row, key];
}

export function nativeModels(provider) {
  const mood = 'enum Mood {\n  SAD\n  WILD @map("wild one")\n  CALM\n}';
  return [mood, ...NATIVE_TYPES[provider].flatMap(modelsOf)].join('\n\n');
}

export const literalOf = ({ bare }, value) => (bare ? value : `'${value}'`);

/** Each value, the first again and two NULLs. Rows 1 to 3 own the others, and row 4 owns only a NULL. */
function tablesOf(type, provider) {
  const { name, column, values, barred, keyLength } = type;
  const literals = values.map((value) => literalOf(type, value));
  const rows = [...literals, literals[0], 'NULL'].map((value, index) => [index + 1, value, (index % 3) + 1]);
  const tuples = (all) => all.map((one) => `(${one})`).join();
  const options = provider === 'mysql' ? 'CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci' : '';
  const keys = tuples(literals.map((value, index) => [value, index + 1]));
  const row = [
    `CREATE TABLE "${name}Row" ("id" INTEGER PRIMARY KEY, "value" ${column} NULL, "ownerId" INTEGER) ${options}`,
    `INSERT INTO "${name}Row" VALUES ${tuples([...rows, [rows.length + 1, 'NULL', 4]])}`,
  ];
  const key = [
    `CREATE TABLE "${name}Key" ("code" ${column} NOT NULL, "id" INTEGER NOT NULL, PRIMARY KEY ("code"${keyLength ? `(${keyLength})` : ''})) ${options}`,
    `INSERT INTO "${name}Key" VALUES ${keys} ${provider === 'mysql' ? 'ON DUPLICATE KEY UPDATE "id" = "id"' : 'ON CONFLICT DO NOTHING'}`,
  ];
  return barred.includes('key') ? row : [...row, ...key];
}

/** The statements that make and fill the tables, with double-quoted names. */
export function nativeTables(provider) {
  const first = ['CREATE EXTENSION citext', `CREATE TYPE "Mood" AS ENUM ('SAD', 'wild one', 'CALM')`];
  return [
    ...(provider === 'postgresql' ? first : []),
    ...NATIVE_TYPES[provider].flatMap((type) => tablesOf(type, provider)),
  ];
}
