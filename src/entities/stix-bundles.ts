import type { Fields, LogRecord } from '../formats/record.ts';
import { isDictionary, isTypeName, stixTime } from '../formats/stix.ts';
import { IDENTITY_PATHS, identityKey } from './identity.ts';
import type { Attributes } from './log-event.ts';
import type { Observation } from './observations.ts';
import { extensionOf } from './stix-extensions.ts';
import { EntityMerger } from './stix-merge.ts';
import { fillOccurrence, newOccurrence, valueAt, type Occurrence } from './stix-occurrence.ts';
import { groupProcesses, type SeenProcess } from './stix-processes.ts';
import { separateVariants } from './stix-variants.ts';

export interface Bundle {
  sourceId: number;
  records: LogRecord[];
}

type Reject = (record: LogRecord, reason: string) => void;
type RawObservation = Omit<Observation, 'entities'> & { occurrences: Occurrence[] };

/** They describe the bundle, and say nothing of what was seen. */
const METADATA_TYPES = new Set([
  'identity',
  'marking-definition',
  'extension-definition',
  'language-content',
]);
const HOST_ATTRIBUTES = ['hostname', 'name', 'host_id', 'device_id'];

function keyOf(occurrence: Occurrence): string | undefined {
  const attributes: Attributes = {};
  for (const path of IDENTITY_PATHS.get(occurrence.type) ?? []) attributes[path] = valueAt(occurrence, path);
  return identityKey(occurrence.type, attributes);
}

/** The objects that STIX 2.0 nests in a record. */
function nestedOccurrences(objects: Fields, complain: (reason: string) => void): Occurrence[] {
  const found = new Map<string, { occurrence: Occurrence; object: Fields }>();
  for (const [key, object] of Object.entries(objects)) {
    if (isDictionary(object) && isTypeName(object.type) && object.type !== 'observed-data') {
      found.set(key, { occurrence: newOccurrence(object.type), object });
    } else complain(`its object "${key}" has no valid "type"`);
  }
  for (const { occurrence, object } of found.values()) {
    fillOccurrence(occurrence, object, (key) => found.get(key)?.occurrence);
  }
  const occurrences = [...found.values()].map(({ occurrence }) => occurrence);
  for (const occurrence of occurrences) occurrence.key = keyOf(occurrence);
  return occurrences;
}

/** The top-level objects of STIX 2.1. An id means those of its own bundle, or else of another. */
function topLevelOccurrences(bundles: Bundle[]): {
  byRecord: Map<LogRecord, Occurrence>;
  withId: (sourceId: number, id: string) => Occurrence[];
} {
  const byRecord = new Map<LogRecord, Occurrence>();
  const byId = new Map<string, Map<number, Occurrence[]>>();
  for (const { sourceId, records } of bundles) {
    for (const record of records) {
      const { type, id } = record.fields;
      if (typeof type !== 'string' || typeof id !== 'string') continue;
      if (type === 'observed-data' || METADATA_TYPES.has(type)) continue;
      const occurrence = newOccurrence(type, `${type} ${id}`);
      byRecord.set(record, occurrence);
      const bySource = byId.get(id) ?? new Map<number, Occurrence[]>();
      const copies = bySource.get(sourceId) ?? [];
      copies.push(occurrence);
      byId.set(id, bySource.set(sourceId, copies));
    }
  }
  const withId = (sourceId: number, id: string): Occurrence[] => {
    const bySource = byId.get(id);
    const [elsewhere = []] = bySource?.values() ?? [];
    return bySource?.get(sourceId) ?? elsewhere;
  };
  for (const { sourceId, records } of bundles) {
    for (const record of records) {
      const occurrence = byRecord.get(record);
      if (occurrence) fillOccurrence(occurrence, record.fields, (id) => withId(sourceId, id)[0]);
    }
  }
  return { byRecord, withId };
}

function hostOf(occurrences: Occurrence[]): string {
  const named = occurrences.find(({ type }) => type === 'x-oca-event')?.references.get('host_ref');
  const asset =
    named && !Array.isArray(named) ? named : occurrences.find(({ type }) => type === 'x-oca-asset');
  const name = HOST_ATTRIBUTES.map((attribute) => asset?.attributes[attribute]).find((value) => value);
  return typeof name === 'string' ? name.toLowerCase() : '';
}

/** Gives a key to each process that has no `x_unique_id`. */
function identifyProcesses(observations: RawObservation[]): void {
  const seen = observations.flatMap(({ occurrences, firstObserved, lastObserved }): SeenProcess[] => {
    const processes = occurrences.filter(({ type, key }) => type === 'process' && key === undefined);
    const host = processes.length > 0 ? hostOf(occurrences) : '';
    return processes.map((occurrence) => ({ occurrence, host, firstObserved, lastObserved }));
  });
  groupProcesses(seen).forEach((group, number) => {
    for (const occurrence of group) occurrence.key = `process ${number}`;
  });
}

/** Puts each extension that counts as an object in the records of its owner. */
function addExtensions(observations: RawObservation[], all: Occurrence[]): void {
  const extensions = new Map(all.map((owner) => [owner, extensionOf(owner)]));
  for (const extension of extensions.values()) if (extension) all.push(extension);
  for (const observation of observations) {
    observation.occurrences = observation.occurrences.flatMap((each) =>
      [each, extensions.get(each) ?? []].flat(),
    );
  }
}

function observationOf(sourceId: number, record: LogRecord, occurrences: Occurrence[]): RawObservation {
  const { id, first_observed, last_observed, number_observed, created } = record.fields;
  return {
    sourceId,
    position: record.line,
    id: typeof id === 'string' ? id : `observed-data--${record.line}`,
    firstObserved: stixTime(first_observed ?? created),
    lastObserved: stixTime(last_observed ?? first_observed ?? created),
    numberObserved: typeof number_observed === 'number' ? number_observed : 1,
    occurrences,
  };
}

/**
 * The records of all bundles, with their entities merged by identity. `reject` is told of a record
 * that is partly malformed; its sound objects are still used. A top-level object that no record
 * lists is a record of its own, timed by its `created` or not at all (NaN), so that it can be found.
 */
export function resolveBundles(bundles: Bundle[], reject: Reject): Observation[] {
  const parsed = bundles.map(({ sourceId, records }) => ({
    sourceId,
    records: records.filter((each) => each.isParsed),
  }));
  const { byRecord, withId } = topLevelOccurrences(parsed);
  const observations: RawObservation[] = [];
  const toMerge = [...byRecord.values()];

  for (const { sourceId, records } of parsed) {
    const listed = new Set<string | undefined>();
    for (const record of records) {
      const { type, objects, object_refs: ids } = record.fields;
      if (type !== 'observed-data') continue;
      const faults: string[] = [];
      const occurrences = isDictionary(objects)
        ? nestedOccurrences(objects, (fault) => faults.push(fault))
        : [];
      for (const occurrence of occurrences) toMerge.push(occurrence);
      for (const id of Array.isArray(ids) ? ids : []) {
        const copies = typeof id === 'string' ? withId(sourceId, id) : [];
        const [first] = copies;
        if (!first) faults.push(`it lists ${JSON.stringify(id)}, which no loaded bundle holds`);
        // Nothing tells which copy a record meant, so the first record to list the id holds them all.
        else for (const copy of listed.has(first.key) ? [first] : copies) occurrences.push(copy);
        listed.add(first?.key);
      }
      if (faults[0]) reject(record, faults[0]);
      observations.push(observationOf(sourceId, record, occurrences));
    }
    for (const record of records) {
      const occurrence = byRecord.get(record);
      if (occurrence && !listed.has(occurrence.key))
        observations.push(observationOf(sourceId, record, [occurrence]));
    }
  }

  identifyProcesses(observations);
  addExtensions(observations, toMerge);
  const byTime = observations.toSorted((a, b) => (a.firstObserved || 0) - (b.firstObserved || 0));
  separateVariants(new Set([...byTime.flatMap(({ occurrences }) => occurrences), ...toMerge]));
  const merger = new EntityMerger();
  for (const occurrence of toMerge) merger.merge(occurrence);
  return observations.map(({ occurrences, ...observation }) => ({
    ...observation,
    entities: [...new Set(occurrences.map((occurrence) => merger.entityOf(occurrence)))],
  }));
}
