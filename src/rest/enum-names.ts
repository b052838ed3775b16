import {
  type GraphQLArgument,
  type GraphQLEnumType,
  type GraphQLType,
  getNamedType,
  isEnumType,
  isInputObjectType,
} from 'graphql';
import { enumType } from '../core/operand/choices.js';
import type { Operand, ValueType } from '../core/operand/operand.js';
import type { FilterEntry, Rules } from '../core/rules/rules.js';
import { isList, isRecord } from '../support/records.js';

/**
 * An app's enum may call Prisma's `PUBLISHED` by the name `live`. Rows then show the name, so a URL
 * takes both, and the operation is given the name.
 */
export class EnumNames {
  readonly #respelled = new Map<string, ValueType>();
  readonly #seen = new Set<unknown>();

  readonly respell = (type: ValueType): ValueType =>
    typeof type.carrier === 'string' ? type : (this.#respelled.get(type.name) ?? type);

  /** Finds the enums in a list's filter and `using`, by walking them beside their GraphQL types. */
  learnList(rules: Rules, args: readonly GraphQLArgument[]): void {
    this.#learnFilter(rules, typeOf(args, 'filter'));
    for (const { name, parameter } of rules.using.byName.values()) {
      const type = fieldType(typeOf(args, 'using'), name);
      if (parameter.kind === 'filter') this.#learnFilter(parameter.target(), type);
      else this.#learnOperand(parameter.operand, type);
    }
  }

  /** Finds the enums in a row's key, whose columns are the arguments of its field. */
  learnKey(key: ReadonlyMap<string, ValueType>, args: readonly GraphQLArgument[]): void {
    for (const [name, type] of key) this.#learnOperand(type, typeOf(args, name));
  }

  /** A checked input as GraphQL spells it. */
  toNames(input: unknown, type: GraphQLType | undefined): unknown {
    if (this.#respelled.size === 0) return input;
    if (isList(input)) return input.map((member) => this.toNames(member, type));
    const named = getNamedType(type);
    if (isEnumType(named)) return nameIn(named, input);
    if (!isRecord(input)) return input;
    return Object.fromEntries(
      Object.entries(input).map(([key, inner]) => [key, this.toNames(inner, fieldType(named, key))]),
    );
  }

  #learnFilter(rules: Rules, filterType: GraphQLType | undefined): void {
    const named = getNamedType(filterType);
    if (!named || this.#seen.has(named)) return;
    this.#seen.add(named);
    for (const entry of rules.filters.byName.values()) this.#learnEntry(entry, fieldType(named, entry.name));
  }

  #learnEntry(entry: FilterEntry, type: GraphQLType | undefined): void {
    if (entry.kind === 'relation')
      this.#learnFilter(entry.target(), entry.many ? fieldType(type, 'some') : type);
    else if (entry.kind === 'operators')
      for (const [name, { operand }] of entry.operators) this.#learnOperand(operand, fieldType(type, name));
    else this.#learnOperand(entry.kind === 'value' ? entry.predicate.operand : entry.operand, type);
  }

  #learnOperand(operand: Operand, type: GraphQLType | undefined): void {
    if (operand.kind === 'object')
      for (const [name, field] of operand.fields) this.#learnOperand(field.operand, fieldType(type, name));
    else this.#learnValue(operand.kind === 'list' ? operand.of : operand, getNamedType(type));
  }

  #learnValue({ name, carrier, fromText }: ValueType, type: unknown): void {
    if (typeof carrier === 'string' || !isEnumType(type)) return;
    const offered = type.getValues().filter(({ value }) => carrier.includes(value));
    if (offered.length === carrier.length && offered.every((member) => member.name === member.value)) return;
    const spellings = [...offered.map((member) => member.name), ...offered.map(({ value }) => String(value))];
    const respelled = enumType(name, [...new Set(spellings)]);
    this.#respelled.set(name, {
      ...respelled,
      fromText(text) {
        const value = fromText(text);
        // Only the column's own type knows what the database stores for each value.
        const isStored =
          !spellings.includes(text.trim()) && String(value).toLowerCase() !== text.trim().toLowerCase();
        return (
          (isStored && offered.find((member) => member.value === value)?.name) || respelled.fromText(text)
        );
      },
    });
  }
}

function typeOf(args: readonly GraphQLArgument[], name: string): GraphQLType | undefined {
  return args.find((arg) => arg.name === name)?.type;
}

function fieldType(type: GraphQLType | undefined, name: string): GraphQLType | undefined {
  const named = getNamedType(type);
  return isInputObjectType(named) ? named.getFields()[name]?.type : undefined;
}

/** A spelling that is one member's name and another's value means the name, as it does in the rows. */
function nameIn(type: GraphQLEnumType, spelling: unknown): unknown {
  if (type.getValue(String(spelling))) return spelling;
  return type.getValues().find(({ value }) => value === spelling)?.name ?? spelling;
}
