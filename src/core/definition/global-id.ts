import { fromBase64, toLatin1 } from '../../support/base64.js';
import { quote, unknownName } from '../../support/names.js';
import { Invalid, type ValueType } from '../operand/operand.js';
import { id, text, untrimmedText } from '../operand/texts.js';
import type { ValueSource } from '../rules/rules.js';
import type { ColumnOptions } from './declared.js';

const TYPE_NAME = /^[A-Z_a-z]\w*$/;
const KEY_TYPES = ['String', 'Int', 'BigInt'];
const EQUALITY = ['eq', 'neq', 'in', 'notIn'];
/** These would take or show the column's own values beside the IDs. */
const RIVALS: readonly (keyof ColumnOptions)[] = [
  'input',
  'map',
  'operators',
  'facet',
  'ignoreCase',
  'ignoreAccents',
];

/** The operand type of a definition that takes global IDs, and its options with the operators that fit. */
export function byGlobalId(
  { column, hops }: ValueSource,
  own: ValueType,
  options: ColumnOptions,
): { type: ValueType; options: ColumnOptions } {
  const typeName = options.globalId;
  if (typeof typeName !== 'string' || !TYPE_NAME.test(typeName))
    throw new Error("`globalId` must be the name of a GraphQL type, such as 'User'.");
  if (column.isList || !KEY_TYPES.includes(column.type))
    throw new Error(`"${column.name}" is no text or whole number, so no global ID stands for it.`);
  const rival = RIVALS.find((name) => options[name]);
  if (rival) throw new Error(`It cannot have both \`globalId\` and \`${rival}\`.`);

  const nullable = column.nullable || hops.some((hop) => hop.relation.optional);
  const offered = nullable ? [...EQUALITY, 'isNull'] : EQUALITY;
  const filter = typeof options.filter === 'object' ? options.filter : offered;
  const stray = filter.find((name) => !offered.includes(name));
  if (stray) throw new Error(unknownName('operator', stray, offered));
  return {
    type: globalIdType(typeName, own === text ? untrimmedText : own),
    options: { ...options, filter },
  };
}

function globalIdType(typeName: string, own: ValueType): ValueType {
  return {
    ...id,
    expected: `a global ID of the type ${typeName}`,
    // A `+` that was not escaped arrives as a space.
    fromText: (given) => given.replaceAll(' ', '+'),
    parse(input, reader) {
      const [type = '', ...rest] = decode(input)?.split(':') ?? [];
      const key = rest.join(':');
      if (!key || !TYPE_NAME.test(type)) return new Invalid();
      if (type !== typeName) return new Invalid(`It is of the type ${quote(type)}.`);
      const value = own.parse(own.fromText(key), reader);
      return value instanceof Invalid ? new Invalid(`The key in it must be ${own.expected}.`) : value;
    },
  };
}

/** Pothos's relay plugin writes `User:7` in padded Base64. Anything looser would let a cut ID through. */
function decode(input: unknown): string | undefined {
  const bytes = typeof input === 'string' ? fromBase64(input) : undefined;
  if (!bytes || btoa(toLatin1(bytes)) !== input) return undefined;
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
