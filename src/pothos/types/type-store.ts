import { cast } from '../../support/cast.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Builder, FieldBuilder } from '../builder.js';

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

interface Stored {
  readonly ref: unknown;
  readonly signature: unknown;
}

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
  readonly #stored = new Map<string, Stored>();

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
      name,
      signature,
      (finalName) => this.builder.inputRef(finalName),
      (ref) => ref.implement(cast({ ...this.#options, description, isOneOf, fields: build })),
    );
  }

  objectType(
    name: string,
    signature: unknown,
    description: string,
    fields: (t: FieldBuilder) => UnknownRecord,
  ): unknown {
    return this.#once(
      name,
      signature,
      (finalName) => this.builder.objectRef(finalName),
      (ref) => ref.implement(cast({ ...this.#options, description, fields })),
    );
  }

  enumType(name: string, description: string, values: ReadonlyMap<string, string>): unknown {
    const signature = [...values.keys()].join();
    return this.#once(name, signature, (finalName) => {
      const configs = Array.from(values, ([value, about]) => [value, { value, description: about }]);
      return this.builder.enumType(finalName, {
        ...this.#options,
        description,
        values: Object.fromEntries(configs),
      });
    });
  }

  scalarType(name: string, options: UnknownRecord): unknown {
    return this.#once(name, name, (finalName) =>
      this.builder.scalarType(cast<'String'>(finalName), cast({ ...this.#options, ...options })),
    );
  }

  /** An enum that the app has declared under Prisma's name or what `typeName` makes of it, as for its output fields. */
  appsEnum(name: string): string | undefined {
    if (this.#stored.has(name)) return undefined;
    const { typeConfigs } = this.builder.configStore;
    return [name, this.#finalName(name)].find((known) => typeConfigs.get(known)?.kind === 'Enum');
  }

  get #options(): object | undefined {
    return this.builder.options.refiner.typeOptions;
  }

  /** A type is stored before `implement` makes its fields, since they may lead back to it. */
  #once<Ref>(
    name: string,
    signature: unknown,
    create: (finalName: string) => Ref,
    implement?: (ref: Ref) => unknown,
  ): unknown {
    const known = this.#known(name, signature);
    if (known) return known;
    const ref = create(this.#finalName(name));
    this.#stored.set(name, { ref, signature });
    implement?.(ref);
    return ref;
  }

  #known(name: string, signature: unknown): unknown {
    const stored = this.#stored.get(name);
    if (stored && stored.signature !== signature)
      throw new Error(`Two definitions would both have a type named ${name}. Rename one.`);
    return stored?.ref;
  }

  #finalName(name: string): string {
    return this.builder.options.refiner.typeName?.(name) ?? name;
  }
}
