import { columnOf } from '../../model/model.js';
import { enumType } from '../../operand/choices.js';
import type { CommonOptions, Declared } from '../declared.js';

const trashed = enumType('TrashedOperand', ['WITH', 'ONLY']);

export function softDelete(name: string, options: CommonOptions = {}): Declared {
  return {
    options,
    takes: [],
    resolve({ model }) {
      const column = columnOf(model, name);
      if (!column.nullable || column.isList)
        throw new Error(`"${name}" must be nullable to mark deleted rows.`);
      return {
        description: 'Deleted rows are hidden unless this adds them (WITH) or asks for them alone (ONLY).',
        filter: { kind: 'trashed', column, operand: trashed },
      };
    },
  };
}
