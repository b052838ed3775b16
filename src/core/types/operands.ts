import type { Period } from '../operand/dates.js';

/** Each scalar operand type, as a caller passes it and as a callback receives it. */
interface Scalars {
  String: { input: string; parsed: string };
  ID: { input: string | number; parsed: string };
  UUID: { input: string; parsed: string };
  Int: { input: number; parsed: number };
  Float: { input: number; parsed: number };
  BigInt: { input: bigint | string | number; parsed: bigint };
  Decimal: { input: string | number; parsed: string };
  Boolean: { input: boolean; parsed: boolean };
  DateTime: { input: Date | string; parsed: Period };
  Date: { input: Date | string; parsed: Period };
  Time: { input: Date | string; parsed: Date };
  Bytes: { input: Uint8Array | string; parsed: Uint8Array };
}

export type ValueSpec = keyof Scalars | { readonly enum: readonly string[] };
type FlatSpec = ValueSpec | readonly [ValueSpec];

/** A scalar's name, an enum, a list of either, or an object of those. */
export type OperandSpec =
  FlatSpec | { readonly fields: Readonly<Record<string, FlatSpec>>; readonly optional?: readonly string[] };

type Side = 'input' | 'parsed';
type OptionalIn<Spec> = Spec extends { readonly optional: readonly (infer Name)[] } ? Name : never;

export type OperandOf<Spec, As extends Side> = Spec extends keyof Scalars
  ? Scalars[Spec][As]
  : Spec extends readonly [infer Member]
    ? As extends 'input'
      ? readonly OperandOf<Member, As>[]
      : OperandOf<Member, As>[]
    : Spec extends { readonly enum: readonly (infer Value)[] }
      ? Value
      : Spec extends { readonly fields: infer Fields }
        ? { [Name in Exclude<keyof Fields, OptionalIn<Spec>>]: OperandOf<Fields[Name], As> } & {
            [Name in keyof Fields & OptionalIn<Spec>]?: OperandOf<Fields[Name], As>;
          }
        : never;

/** A column's value after parsing, which is what `validate` is given. */
export type ParsedColumnValue<Kind, Value> = Kind extends keyof Scalars
  ? Scalars[Kind]['parsed']
  : Value extends readonly (infer Member)[]
    ? Member
    : Value;
