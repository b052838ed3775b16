import { Kind, type ValueNode, valueFromASTUntyped } from 'graphql';
import { describeOperand, type Operand, type ValueType } from '../../core/operand/operand.js';
import { scalarType } from '../../core/operand/value-types.js';
import { capitalize } from '../../support/names.js';
import type { InputField, TypeStore } from './type-store.js';

export const BUILT_IN_SCALARS: readonly string[] = ['String', 'ID', 'Int', 'Float', 'Boolean'];

/** The Pothos type parameter for an operand. */
export function operandType(operand: Operand, store: TypeStore): unknown {
  if (operand.kind === 'value') return valueType(operand, store);
  if (operand.kind === 'list') return [valueType(operand.of, store)];
  return store.inputObject(operand.name, describeOperand(operand), {
    description: operand.description,
    fields: () =>
      Array.from(operand.fields, ([name, field]): [string, InputField] => [
        name,
        { type: operandType(field.operand, store), required: field.required, description: field.description },
      ]),
  });
}

function valueType({ name, carrier }: ValueType, store: TypeStore): unknown {
  if (typeof carrier !== 'string') {
    const values = new Map(carrier.map((value) => [value, `The value \`${value}\`.`]));
    return (
      store.replacementFor(name) ??
      store.appsEnum(name) ??
      store.enumType(name, `The values of \`${name}\`.`, values)
    );
  }
  if (BUILT_IN_SCALARS.includes(carrier)) return carrier;
  return (
    store.replacementFor(carrier) ??
    // These pass any value on, so that the refiner's check reports a bad one together with all other problems.
    store.scalarType(`${carrier}Operand`, {
      description: `${capitalize(scalarType(carrier).expected)}.`,
      serialize: String,
      parseValue: (value: unknown) => value,
      parseLiteral,
    })
  );
}

/** A number stays text, so that no digit of it is lost. */
function parseLiteral(node: ValueNode): unknown {
  return node.kind === Kind.INT || node.kind === Kind.FLOAT ? node.value : valueFromASTUntyped(node);
}
