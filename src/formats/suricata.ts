import { jsonConfidence } from './json/confidence.ts';
import { jsonFields, readJson } from './json/records.ts';
import type { Fields, Format } from './record.ts';
import { SourceClock } from './time/clock.ts';

const isEvent = (fields: Fields): boolean => typeof fields.event_type === 'string' && 'timestamp' in fields;

/** Many applications have an `event_type` and a `timestamp`, so it takes more to be Suricata's. */
const isTypical = (fields: Fields): boolean =>
  isEvent(fields) && ('flow_id' in fields || 'stats' in fields || ('dest_ip' in fields && 'proto' in fields));

export const suricataFormat: Format = {
  name: 'suricata',
  samples: [
    '{"timestamp":"2025-03-03T09:15:02.000123+0100","flow_id":7,"event_type":"dns","src_ip":"192.0.2.10","src_port":50000,"dest_ip":"192.0.2.53","dest_port":53,"proto":"UDP","dns":{"type":"query","rrname":"example.org"}}',
  ],
  detect: (sample) => jsonConfidence(sample, isTypical),
  read(context) {
    const clock = new SourceClock(context);
    return readJson(context, (record, fields) => {
      record.isParsed = isEvent(fields);
      record.time = clock.parse(fields.timestamp);
      if (typeof fields.host === 'string') record.host = fields.host;
    });
  },
  fieldsOf: jsonFields,
};
