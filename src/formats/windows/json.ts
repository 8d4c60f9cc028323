import { jsonConfidence } from '../json/confidence.ts';
import { jsonFields, readJson } from '../json/records.ts';
import type { Fields, Format, LogRecord } from '../record.ts';
import { SourceClock } from '../time/clock.ts';
import { describeEvent } from './event-fields.ts';
import { oldestFirst } from './oldest-first.ts';
import { shippedEventFields } from './shipper-fields.ts';

/** Where an Elasticsearch answer keeps its documents. */
const ARRAY_KEY = 'hits';

const eventFields = (document: Fields): Fields => shippedEventFields(document) ?? document;

export const windowsJsonFormat: Format = {
  name: 'windows-json',
  samples: [
    '{"@timestamp":"2025-03-03T08:15:02.123Z","winlog":{"event_id":"4634","computer_name":"ws1","provider_name":"Microsoft-Windows-Security-Auditing","event_data":{"TargetUserName":"deploy"}}}',
    '{"EventTime":"2025-03-03 08:15:02","Hostname":"ws1","EventID":4634,"SourceName":"Microsoft-Windows-Security-Auditing","TargetUserName":"deploy"}',
  ],
  detect: (sample) =>
    jsonConfidence(sample, (document) => shippedEventFields(document) !== undefined, ARRAY_KEY),
  read(context) {
    const clock = new SourceClock(context);
    const describe = (record: LogRecord, document = jsonFields(record.text)): void => {
      const fields = eventFields(document);
      describeEvent(record, fields);
      // NXLog writes local time.
      if (Number.isNaN(record.time))
        record.time = clock.parse(fields.EventTime ?? fields['@timestamp'] ?? fields.TimeGenerated);
    };
    return oldestFirst(context, readJson(context, describe, ARRAY_KEY), describe);
  },
  fieldsOf: (text) => eventFields(jsonFields(text)),
};
