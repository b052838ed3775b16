import type { CsvColumn } from './columns.js';

const BYTE_ORDER_MARK = '\uFEFF';
/** What a spreadsheet would run as a formula. */
const FORMULA = /^[=+\-@\t\r]/;
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** Some spreadsheets split on a semicolon or a tab. */
const NEEDS_QUOTES = /^$|[",;\t\r\n]/;

export function headerLine(columns: readonly CsvColumn[]): string {
  return `${BYTE_ORDER_MARK}${columns.map(({ heading }) => heading).join(',')}\r\n`;
}

export function rowLines(rows: readonly unknown[], columns: readonly CsvColumn[]): string {
  let lines = '';
  // Readers skip a blank line, and would lose a row whose one cell is NULL.
  for (const row of rows)
    lines += `${columns.map(({ read, isText }) => cell(read(row), isText)).join(',') || '""'}\r\n`;
  return lines;
}

function cell(value: unknown, isText: boolean): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return textCell(value, isText);
  if (typeof value !== 'object') return String(value);
  // A scalar may leave a Date or a Decimal for JSON to spell.
  const json = JSON.stringify(value);
  return textCell(json.startsWith('"') ? JSON.parse(json) : json, isText);
}

function textCell(text: string, isText: boolean): string {
  const safe = FORMULA.test(text) && (isText || !NEGATIVE_NUMBER.test(text)) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
