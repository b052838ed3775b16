import type { Rules } from '../../core/rules/rules.js';
import { cast } from '../../support/cast.js';
import { isEnumValueName } from '../../support/names.js';
import { isObject, type UnknownRecord } from '../../support/records.js';
import type { Builder, FieldBuilder } from '../builder.js';
import { type Claim, clashOfOurs, clashWithApps } from './name-clash.js';

export interface InputField {
  readonly type: unknown;
  readonly description: string;
  readonly required?: unknown;
  readonly deprecationReason?: string | undefined;
}

interface InputObject {
  readonly description: string;
  readonly isOneOf?: boolean;
  readonly fields: () => Iterable<readonly [string, InputField]>;
}

interface Stored extends Claim {
  readonly ref: unknown;
  readonly signature: unknown;
}

/** Wraps the function that makes a type's fields, so that the types which they add know whose they are. */
type Within = <T>(fields: (t: T) => UnknownRecord) => (t: T) => UnknownRecord;

const isRules = (signature: unknown): signature is Rules => isObject(signature) && 'allSorts' in signature;

const stores = new WeakMap<Builder, TypeStore>();

export function typeStoreOf(builder: Builder): TypeStore {
  const store = stores.get(builder) ?? new TypeStore(builder);
  stores.set(builder, store);
  return store;
}

/**
 * The types that the plugin has added to one builder. Each is made on first use, so that a schema holds
 * no unused one. A `signature` tells two uses of one type from two types that were given one name.
 */
export class TypeStore {
  /** By their names in the schema. */
  readonly #stored = new Map<string, Stored>();
  /** The refiner whose type is being given its fields. */
  #within: string | undefined;

  constructor(private readonly builder: Builder) {}

  /** The app's own scalar or enum for one of ours, if it named one. */
  replacementFor(name: string): unknown {
    const { types = {} } = this.builder.options.refiner;
    return Object.hasOwn(types, name) ? types[name] : undefined;
  }

  inputObject(name: string, signature: unknown, { description, isOneOf, fields }: InputObject): unknown {
    const build = (t: { field(options: InputField): unknown }): UnknownRecord =>
      Object.fromEntries(
        Array.from(fields(), ([key, field]) => {
          if (key in Object.prototype)
            throw new Error(
              `${name} cannot have a field "${key}", which graphql-js finds in every JSON object. Give it another name.`,
            );
          return [key, t.field({ required: false, ...field })];
        }),
      );
    return this.#once(
      { name, signature, description },
      (finalName) => this.builder.inputRef(finalName),
      (ref, within) => ref.implement(cast({ ...this.#options, description, isOneOf, fields: within(build) })),
    );
  }

  objectType(
    name: string,
    signature: unknown,
    description: string,
    fields: (t: FieldBuilder) => UnknownRecord,
  ): unknown {
    return this.#once(
      { name, signature, description },
      (finalName) => this.builder.objectRef(finalName),
      (ref, within) => ref.implement(cast({ ...this.#options, description, fields: within(fields) })),
    );
  }

  enumType(name: string, description: string, values: ReadonlyMap<string, string>): unknown {
    const signature = [...values.keys()].join();
    return this.#once({ name, signature, description }, (finalName) => {
      const unusable = [...values.keys()].find((value) => !isEnumValueName(value));
      if (unusable !== undefined)
        throw new Error(
          `GraphQL cannot name a value of the enum ${name} "${unusable}". Declare that enum yourself, as with ` +
            `builder.enumType('${finalName}', { values: { OTHER_NAME: { value: '${unusable}' } } }).`,
        );
      const configs = Array.from(values, ([value, about]) => [value, { value, description: about }]);
      return this.builder.enumType(finalName, {
        ...this.#options,
        description,
        values: Object.fromEntries(configs),
      });
    });
  }

  scalarType(name: string, options: UnknownRecord): unknown {
    return this.#once({ name, signature: name, description: options.description }, (finalName) =>
      this.builder.scalarType(cast<'String'>(finalName), cast({ ...this.#options, ...options })),
    );
  }

  /** An enum that the app has declared under Prisma's name or what `typeName` makes of it, as for its output fields. */
  appsEnum(name: string): string | undefined {
    const { typeConfigs } = this.builder.configStore;
    return [name, this.#finalName(name)].find(
      (known) => typeConfigs.get(known)?.kind === 'Enum' && !this.#stored.has(known),
    );
  }

  get #options(): object | undefined {
    return this.builder.options.refiner.typeOptions;
  }

  /** A type is stored before `implement` makes its fields, since they may lead back to it. */
  #once<Ref>(
    wanted: Omit<Stored, 'ref' | 'refiner'>,
    create: (finalName: string) => Ref,
    implement?: (ref: Ref, within: Within) => unknown,
  ): unknown {
    const { name, signature } = wanted;
    const finalName = this.#finalName(name);
    const known = this.#stored.get(finalName);
    if (known?.name === name && known.signature === signature) return known.ref;

    const user = isRules(signature) ? signature.name : this.#within;
    const claim = { ...wanted, refiner: user && name.startsWith(user) ? user : undefined };
    if (known) throw clashOfOurs(finalName, known, claim);
    if (this.builder.configStore.typeConfigs.has(finalName)) throw clashWithApps(finalName, claim);

    const ref = create(finalName);
    this.#stored.set(finalName, { ...claim, ref });
    implement?.(ref, (fields) => (t) => {
      const outer = this.#within;
      this.#within = user;
      const built = fields(t);
      this.#within = outer;
      return built;
    });
    return ref;
  }

  #finalName(name: string): string {
    return this.builder.options.refiner.typeName?.(name) ?? name;
  }
}
