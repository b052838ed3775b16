import { databaseErrorIn } from '../backends/prisma/database-errors.js';
import type { Query } from '../core/check/query.js';
import { fractionIn, referenced } from '../core/condition/app-sql.js';
import { someNode } from '../core/condition/inspect.js';
import type { UnknownRecord } from '../support/records.js';
import { isList, isRecord } from '../support/records.js';

/** PostgreSQL's codes for a malformed text, a date that does not exist, and a number out of range. */
const VALUE_CODES = /^22(P02|007|008|003)$/;
/** An overflow or a division by zero names no value. */
const ARITHMETIC_CODES: readonly unknown[] = ['22003', '22012', '1690'];

/** What a read was asked, as far as that tells whose value failed. */
export type Asked = Pick<Query, 'rules' | 'request' | 'parts'> & Partial<Pick<Query, 'paging'>>;

/** An app's SQL may fail on its own values. That is the caller's mistake only where theirs can be shown to cause it. */
export function isCallersValue(error: UnknownRecord, { parts, paging, request }: Asked): boolean | undefined {
  const cause = error.holdsAppSql === true ? databaseErrorIn(error) : undefined;
  const code = String(cause?.originalCode);
  if (!cause || !(VALUE_CODES.test(code) || ARITHMETIC_CODES.includes(code))) return undefined;

  const sent = [paging?.after, paging?.before].flatMap((cursor) =>
    cursor && 'values' in cursor ? cursor.values : [],
  );
  const operands = [...(request.using?.given ?? [])]
    .filter(([{ kind }]) => kind === 'operand')
    .flatMap(([, given]) => leavesOf(given(request)));
  for (const { condition } of parts.filter((part) => part.source === 'caller'))
    someNode(condition, (node) => {
      if (node.kind === 'sql') operands.push(...node.sql.values.filter((piece) => !referenced(piece)).flat());
      if (node.kind === 'compare' || node.kind === 'in')
        sent.push(...('values' in node ? node.values : [node.value]));
      return false;
    });
  const numbers = operands.map((piece) => Number(fractionIn(piece) ?? piece));
  if (code === '22012') return numbers.includes(0);
  if (ARITHMETIC_CODES.includes(code) && numbers.some((number) => Math.abs(number) > 1)) return true;
  const message = String(cause.originalMessage).replace(/[«»„“”] ?| [«»]/g, '"');
  return [...sent, ...operands].some((value) => message.includes(`"${String(value)}"`));
}

function leavesOf(operand: unknown): unknown[] {
  return isList(operand) || isRecord(operand) ? Object.values(operand).flatMap(leavesOf) : [operand];
}
