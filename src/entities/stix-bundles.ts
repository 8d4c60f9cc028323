import type { Fields, LogRecord } from '../formats/record.ts';
import { isDictionary, isTypeName, stixTime } from '../formats/stix.ts';
import { IDENTITY_PATHS, identityKey, PROCESS_KEY } from './identity.ts';
import type { Attributes } from './log-event.ts';
import type { Observation } from './observations.ts';
import { EntityMerger } from './stix-merge.ts';
import { fillOccurrence, newOccurrence, valueAt, type Occurrence } from './stix-occurrence.ts';
import { groupProcesses, splitByProgram, type SeenProcess } from './stix-processes.ts';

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

/** The top-level objects of STIX 2.1. An id may point into another bundle. */
function topLevelOccurrences(records: LogRecord[]): {
  byRecord: Map<LogRecord, Occurrence>;
  byId: Map<string, Occurrence>;
} {
  const byRecord = new Map<LogRecord, Occurrence>();
  const byId = new Map<string, Occurrence>();
  for (const record of records) {
    const { type, id } = record.fields;
    if (typeof type !== 'string' || typeof id !== 'string') continue;
    if (type === 'observed-data' || METADATA_TYPES.has(type)) continue;
    const occurrence = newOccurrence(type, `${type} ${id}`);
    byRecord.set(record, occurrence);
    if (!byId.has(id)) byId.set(id, occurrence);
  }
  for (const [record, occurrence] of byRecord)
    fillOccurrence(occurrence, record.fields, (id) => byId.get(id));
  return { byRecord, byId };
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
    const programs = splitByProgram(group);
    programs.forEach((occurrences, program) => {
      for (const occurrence of occurrences) {
        occurrence.key = `process ${number}.${program}`;
        if (programs.length > 1) occurrence.attributes[PROCESS_KEY] = number + 1;
      }
    });
  });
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
  const { byRecord, byId } = topLevelOccurrences(parsed.flatMap(({ records }) => records));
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
        const occurrence = typeof id === 'string' ? byId.get(id) : undefined;
        if (occurrence) occurrences.push(occurrence);
        else faults.push(`it lists ${JSON.stringify(id)}, which no loaded bundle holds`);
        listed.add(occurrence?.key);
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
  const merger = new EntityMerger();
  for (const occurrence of toMerge) merger.merge(occurrence);
  return observations.map(({ occurrences, ...observation }) => ({
    ...observation,
    entities: [...new Set(occurrences.map((occurrence) => merger.entityOf(occurrence)))],
  }));
}
