import { jsonConfidence } from './json/confidence.ts';
import { isObject, jsonFields, parseJsonObject, readJson } from './json/records.ts';
import type { Fields, Format, LogRecord, ReadContext, Sample } from './record.ts';
import { sampleOf } from './sample.ts';
import { parseTime } from './time/clock.ts';

/** `lookup-events` holds the event as a JSON string, and EventBridge holds it under `detail`. */
function unwrap(fields: Fields): Fields {
  const { CloudTrailEvent: text, ...rest } = fields;
  if (typeof text === 'string') return { ...rest, ...(parseJsonObject(text) ?? { CloudTrailEvent: text }) };
  return isObject(fields.detail) && 'eventName' in fields.detail ? { ...fields, ...fields.detail } : fields;
}

const isEvent = (fields: Fields): boolean =>
  'eventTime' in fields && 'eventName' in fields && ('eventSource' in fields || 'userIdentity' in fields);

const arrayKeyOf = ({ text }: Sample): string =>
  /"Events"\s*:\s*\[/.test(text.slice(0, 4096)) ? 'Events' : 'Records';

async function* read(context: ReadContext): AsyncGenerator<LogRecord[]> {
  const arrayKey = arrayKeyOf(await sampleOf(context.origin.name, context.content));
  yield* readJson(
    context,
    (record, wrapped) => {
      const fields = (record.fields = unwrap(wrapped));
      record.isParsed = isEvent(fields);
      record.time = parseTime(fields.eventTime);
    },
    arrayKey,
  );
}

export const cloudTrailFormat: Format = {
  name: 'cloudtrail',
  samples: [
    '{"Records":[{"eventVersion":"1.08","userIdentity":{"type":"IAMUser","userName":"deploy"},"eventTime":"2025-03-03T08:15:02Z","eventSource":"s3.amazonaws.com","eventName":"ListBuckets","sourceIPAddress":"192.0.2.10"}]}',
  ],
  detect: (sample) => jsonConfidence(sample, (fields) => isEvent(unwrap(fields)), arrayKeyOf(sample)),
  read,
  fieldsOf: (text) => unwrap(jsonFields(text)),
};
