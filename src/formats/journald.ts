import { jsonFields, readJson, sampleJson } from './json/records.ts';
import { recordText } from './lines.ts';
import type { Fields, FieldValue, Format } from './record.ts';
import type { SyslogParts } from './syslog.ts';

function isBytes(value: FieldValue | undefined): value is number[] {
  return Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'number');
}

/** journalctl writes a value that has control characters as an array of its bytes. */
function decodeBytes(fields: Fields): Fields {
  for (const name in fields) {
    const value = fields[name];
    if (isBytes(value)) fields[name] = recordText(Uint8Array.from(value));
  }
  return fields;
}

/** A field that an entry repeats is an array of its values. */
function firstText(value: FieldValue | undefined): string | undefined {
  const first = Array.isArray(value) ? value[0] : value;
  return typeof first === 'string' || typeof first === 'number' ? String(first) : undefined;
}

export const journaldFormat: Format = {
  name: 'journald',
  samples: [
    '{"__REALTIME_TIMESTAMP":"1740989702120999","_HOSTNAME":"web1","SYSLOG_IDENTIFIER":"sshd","_PID":"4121","MESSAGE":"Server listening on :: port 22."}\n' +
      '{"__REALTIME_TIMESTAMP":"1740989703000000","_HOSTNAME":"web1","_COMM":"backup","MESSAGE":[27,91,49,109,111,107]}',
  ],
  detect(sample) {
    const entries = sampleJson(sample);
    return entries.filter((entry) => '__REALTIME_TIMESTAMP' in entry).length * 2 > entries.length ? 0.95 : 0;
  },
  read: (context) =>
    readJson<SyslogParts>(context, (record, fields) => {
      const microseconds = Number(firstText(fields.__REALTIME_TIMESTAMP));
      if (!Number.isSafeInteger(microseconds)) {
        record.isParsed = false;
        return;
      }
      decodeBytes(fields);
      const pid = Number(firstText(fields._PID ?? fields.SYSLOG_PID));
      record.time = Math.floor(microseconds / 1000);
      record.host = firstText(fields._HOSTNAME);
      record.parts = {
        program: firstText(fields.SYSLOG_IDENTIFIER ?? fields._COMM) ?? '',
        pid: Number.isInteger(pid) ? pid : undefined,
        message: firstText(fields.MESSAGE) ?? '',
      };
    }),
  fieldsOf: (text) => decodeBytes(jsonFields(text)),
};
