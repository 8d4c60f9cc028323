import { createHash } from 'node:crypto';
import { Run } from '../../../src/collectors/run.ts';
import { formatNamed } from '../../../src/formats/registry.ts';

async function* inBatches(batches, size) {
  for await (const batch of batches) {
    for (let at = 0; at < batch.length; at += size) yield batch.slice(at, at + size);
  }
}

/** Replay inputs for files given as `{ name: lines }`. */
export function inputsOf(files, { format = 'syslog', batchSize = 5000, ...settings } = {}) {
  return Object.entries(files).map(([name, lines], index) => {
    const text = Array.isArray(lines) ? lines.join('\n') : lines;
    const origin = { sourceId: index + 1, name, format: formatNamed(format), roles: {} };
    const context = {
      origin,
      content: new Blob([text]),
      settings: { year: 2025 },
      lastModified: 0,
      assume() {},
      warn() {},
    };
    return {
      origin,
      batches: inBatches(origin.format.read(context), batchSize),
      sha256: async () => createHash('sha256').update(text).digest('hex'),
      collector: settings.collector,
      clockOffsetSeconds: settings.fileOffsets?.[name],
    };
  });
}

/** All that a replay gave its sink. Records are named by line, and by file where there are several. */
export async function replayed(given, options = {}) {
  const files = Array.isArray(given) || typeof given === 'string' ? { 'a.log': given } : given;
  const result = { records: [], sessions: [], events: [], unparsed: [], outliers: [], warnings: [] };
  const isSingle = Object.keys(files).length === 1;
  const places = (ids) => [ids].flat().map((id) => result.records[id].place);
  const sink = {
    record(record) {
      const place = isSingle ? record.line : `${record.origin.name}:${record.line}`;
      record.id = result.records.push({ place, time: record.time }) - 1;
    },
    flag(id, flag) {
      const list = flag === 'outlier' ? result.outliers : result.unparsed;
      if (!list.includes(result.records[id].place)) list.push(result.records[id].place);
    },
    openSession: () => result.sessions.push(undefined) - 1,
    closeSession(id, session) {
      if (result.sessions[id]) throw new Error(`Session ${id} was closed twice.`);
      result.sessions[id] = { ...session, lines: places(session.recordIds) };
    },
    event: (event, ids, session) => result.events.push({ ...event, lines: places(ids), session }),
    warn: (message) => result.warnings.push(message),
    pause: async () => {},
  };
  const { collectors = [], hostOffsetSeconds, limits } = options;
  await new Run(sink, undefined, limits).replay(inputsOf(files, options), { collectors, hostOffsetSeconds });
  return { ...result, outline: result.sessions.map(({ key, lines, closedBy }) => [key, lines, closedBy]) };
}

/** Runs one script or recipe alone. */
export const replayedBy = (definition, files, options = {}) =>
  replayed(files, { collectors: [{ name: 'test', ...definition }], collector: 'test', ...options });

export const START = Date.UTC(2025, 2, 3);

export const line = (second, message, program = 'app[1]', host = 'a') =>
  `${new Date(START + second * 1000).toISOString()} ${host} ${program}: ${message}`;
