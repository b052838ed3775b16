import type { ExecutionResult } from 'graphql';
import { cast } from '../../support/cast.js';
import { isObject } from '../../support/records.js';
import { refusal } from '../../support/refiner-error.js';
import type { EnumNames } from '../enum-names.js';
import type { Selection } from '../request/read-selection.js';
import { type Operation, writeOperation } from '../request/write-operation.js';
import { readRows } from '../response/read-rows.js';
import { readResult } from '../result-unions.js';

export type Pages = AsyncGenerator<readonly unknown[], void>;

type Run = (operation: Operation, rowsEach: number) => Promise<ExecutionResult['data']>;

/** Every row of a list. Each page is an operation of its own, which runs only when the consumer asks for it. */
export async function* everyPage(selection: Selection, maxRows: number, enums: EnumNames, run: Run): Pages {
  const { shape, args } = selection;
  const { name, unions } = shape.field;
  let [after, count]: [unknown, number] = [undefined, 0];
  do {
    const page = { ...selection, args: args && { ...args, input: { ...args.input, after } } };
    const pageFields = `pageInfo { hasNextPage endCursor }${after ? '' : ' totalCount'}`;
    const operation = writeOperation(page, enums, { pageFields });
    const data = await run(operation, rowsEach(selection));
    const connection = readResult(unions, data?.[name]);
    if (!isObject(connection)) throw new Error(`"${name}" resolved to null.`);

    const rows = cast<readonly unknown[]>(readRows(shape, connection));
    count += rows.length;
    // The list may grow after it was counted.
    if (Math.max(count, Number(connection.totalCount ?? 0)) > maxRows)
      throw refusal(
        'LIMIT_EXCEEDED',
        [],
        `The list has more rows than the limit of ${maxRows} for an export. Narrow the filter.`,
      );
    yield rows;

    const { pageInfo } = connection;
    const next = isObject(pageInfo) && pageInfo.hasNextPage ? pageInfo.endCursor : undefined;
    if (next !== undefined && (!next || next === after))
      throw new Error(`"${name}" has a next page, but no cursor for it.`);
    after = next;
  } while (after);
}

function rowsEach({ includes }: Selection): number {
  return [...includes.values()].reduce((sum, included) => sum + rowsEach(included), 1);
}
