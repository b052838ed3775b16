/**
 * One entry of a refiner. `Filter` and `Sort` are what a caller may pass for it, or `never`.
 *
 * @example
 * ```ts
 * refiner('Post', { definitions: (r): Record<'hasTags', Definition<boolean, never>> => ({ hasTags: r.exists('tags') }) });
 * ```
 */
export interface Definition<Filter = unknown, Sort = unknown> {
  /** For types only. */
  readonly $input: { readonly filter: Filter; readonly sort: Sort };
}

export type Definitions = Readonly<Record<string, Definition>>;

/**
 * Stands for the input of another refiner, by name, so that a cycle of refiners is no cycle of types.
 * It is exported for the declaration files of apps that export their refiners.
 *
 * @example
 * ```ts
 * type ManyComments = Definition<RefinerLink<'Comment', true>, never>;
 * ```
 */
export interface RefinerLink<Name, Many> {
  readonly $refiner: Name;
  readonly $many: Many;
}
