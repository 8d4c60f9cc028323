/** Epoch milliseconds: `from` is in the range and `to` is not. */
export interface TimeRange {
  from: number;
  to: number;
}

/** The part of a case that a view shows. What is absent does not narrow it. */
export interface Scope {
  range?: TimeRange;
  sourceIds?: readonly number[];
}

/** Something in the store, by an id that holds until the next import. A session is an entity. */
export interface Target {
  kind: 'entity' | 'record';
  id: number;
}
