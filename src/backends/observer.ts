export type Observer = unknown;
