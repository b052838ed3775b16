import { raw, Sql, sql } from '@prisma/client-runtime-utils';
import { lowerAscii } from '../../../core/condition/folding.js';
import { firstOf } from '../../../support/lists.js';
import { fitsD1Pattern, isBeyondD1Integer } from '../../d1-limits.js';
import { allTrue, whole } from '../fragments.js';
import { globPattern, likePattern } from './patterns.js';
import type { Classes, SqlDialect } from './sql-dialect.js';
import { sqliteSql } from './sqlite.js';

/** D1's adapter makes a `Date` of text that looks like one. Behind this mark, no text does. */
const MARK = ':';

export const d1Sql: SqlDialect = {
  ...sqliteSql,

  select(value, column) {
    const selected = sqliteSql.select(value, column);
    return ['Float', 'Decimal', 'Bytes'].includes(column.type)
      ? selected
      : sql`'${raw(MARK)}' || ${selected}`;
  },
  received: (row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, unmarked(value)])),
  sendable: ({ strings, values }) =>
    new Sql(
      strings,
      values.map((value) => (isBeyondD1Integer(value) ? raw(`(${value})`) : value)),
    ),

  like: (text, pieces, ...rest) =>
    fitsD1Pattern(likePattern(pieces, '!'))
      ? sqliteSql.like(text, pieces, ...rest)
      : holdsPieces(sql`SELECT lower(${text}) AS refiner_text`, pieces.map(lowerAscii)),

  matchClasses(text, classes) {
    if (fitsD1Pattern(globPattern(classes))) return sqliteSql.matchClasses(text, classes);
    const pieces = classes.map((piece) => piece.map(standardOf).join(''));
    // Folding is slow, so it is left to the rows that hold as much of the pattern as fits.
    return allTrue([
      sqliteSql.matchClasses(text, fittingPart(classes)),
      holdsPieces(folded(text, classes), pieces),
    ]);
  },
};

function unmarked(selected: unknown): unknown {
  return typeof selected === 'string' && selected.startsWith(MARK) ? selected.slice(MARK.length) : selected;
}

/** The character that stands for its whole class. It is in ASCII if any is. */
function standardOf(variants: readonly string[]): string {
  return lowerAscii(firstOf(variants.toSorted()));
}

function fittingPart(classes: Classes): Classes {
  const longest = classes.reduce((one, other) => (other.length > one.length ? other : one));
  const start = (length: number): Classes => [[], longest.slice(0, length), []];
  let length = 0;
  while (length < longest.length && fitsD1Pattern(globPattern(start(length + 1)))) length++;
  return start(length);
}

/** Selects the text with each class's standard for its other members. Nested calls would be too deep, so it loops. */
function folded(text: Sql, classes: Classes): Sql {
  const swaps = classes.flat().flatMap((variants) => {
    const standard = standardOf(variants);
    return variants.filter((one) => lowerAscii(one) !== standard).map((one) => one + standard);
  });
  const isAscii = sql`length(t) = length(CAST(t AS BLOB))`;
  return sql`WITH RECURSIVE refiner_fold(t, swaps) AS (SELECT lower(${text}), ${[...new Set(swaps)].join('')} UNION ALL SELECT replace(t, substr(swaps, 1, 1), substr(swaps, 2, 1)), iif(${isAscii}, '', substr(swaps, 3)) FROM refiner_fold WHERE swaps <> '') SELECT t AS refiner_text FROM refiner_fold WHERE swaps = ''`;
}

/** What LIKE says of the `refiner_text` that `source` selects, with no pattern. */
function holdsPieces(source: Sql, [first = '', ...others]: readonly string[]): Sql {
  const text = sql`refiner_text`;
  const answer = (tests: readonly Sql[]): Sql =>
    sql`(SELECT ${allTrue(tests)} FROM (${source}) WHERE ${text} IS NOT NULL)`;
  const last = others.pop();
  if (last === undefined) return answer([sql`${text} = ${first}`]);

  const [head, tail] = [[...first].length, [...last].length];
  const between =
    head + tail > 0
      ? sql`substr(${text}, ${whole(head + 1)}, length(${text}) - ${whole(head + tail)})`
      : text;
  return answer([
    ...(first ? [sql`substr(${text}, 1, ${whole(head)}) = ${first}`] : []),
    ...(last ? [sql`substr(${text}, ${whole(-tail)}) = ${last}`] : []),
    ...(first && last ? [sql`length(${text}) >= ${whole(head + tail)}`] : []),
    ...(others.length > 0 ? [holdsInOrder(between, others)] : []),
  ]);
}

function holdsInOrder(text: Sql, pieces: readonly string[]): Sql {
  if (pieces.length === 1) return sql`instr(${text}, ${firstOf(pieces)}) > 0`;
  const next = sql`(pieces ->> 0)`;
  return sql`EXISTS (WITH RECURSIVE refiner_rest(t, pieces) AS (SELECT ${text}, ${JSON.stringify(pieces)} UNION ALL SELECT substr(t, instr(t, ${next}) + length(${next})), json_remove(pieces, '$[0]') FROM refiner_rest WHERE instr(t, ${next}) > 0) SELECT 1 FROM refiner_rest WHERE pieces = '[]')`;
}
