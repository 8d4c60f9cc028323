import { SaxesParser } from 'saxes';
import { readPieces } from '../lines.ts';
import type { Fields, Format, LogRecord, Sample } from '../record.ts';
import { describeEvent, EventFieldsBuilder } from './event-fields.ts';
import { oldestFirst } from './oldest-first.ts';
import { EventXmlSplitter } from './xml-splitter.ts';

const MAX_DEPTH = 64;
/** Text copied from Event Viewer's tree is not escaped. */
const BARE_AMPERSAND =
  /<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});)/g;
/** Windows writes control characters into events, which XML forbids. They harm no structure. */
const HARMLESS_ERROR = /disallowed character\.|malformed character entity|"\]\]>" is disallowed/;

class MalformedEvent extends Error {}

function parseEvent(text: string): Fields | undefined {
  const builder = new EventFieldsBuilder();
  const parser = new SaxesParser({ position: false, xmlns: false });
  let depth = 0;
  parser.on('error', ({ message }) => {
    if (!HARMLESS_ERROR.test(message)) throw new MalformedEvent(message);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw new MalformedEvent('nested too deep');
    builder.start(name);
    for (const attribute in attributes) builder.attribute(attribute, attributes[attribute]!);
  });
  parser.on('closetag', () => {
    depth--;
    builder.end();
  });
  parser.on('text', (content) => builder.text(content));
  parser.on('cdata', (content) => builder.text(content));
  try {
    parser.write(
      text.includes('&') ? text.replace(BARE_AMPERSAND, (found) => (found === '&' ? '&amp;' : found)) : text,
    );
    parser.close();
  } catch (error) {
    if (error instanceof MalformedEvent) return undefined;
    throw error;
  }
  return builder.fields;
}

const fieldsOf = (text: string): Fields => parseEvent(text) ?? { message: text };
const describe = (record: LogRecord): void => describeEvent(record, fieldsOf(record.text));

function detect({ text }: Sample): number {
  const start = text.search(/<Event(?:\s[^<>]{0,400})?>[\s+-]{0,400}<System[\s>]/);
  if (start < 0) return 0;
  // Behind a syslog header or inside a JSON string, an event is part of another format's record.
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
  return /^[\s+-]*$|>\s*$/.test(before.slice(-200)) && !/^[{"[]/.test(before) ? 0.98 : 0.2;
}

export const windowsXmlFormat: Format = {
  name: 'windows-xml',
  samples: [
    `<Event xmlns="http://schemas.microsoft.com/win/2004/08/events/event"><System>
<Provider Name="Microsoft-Windows-Security-Auditing"/><EventID>4634</EventID>
<TimeCreated SystemTime="2025-03-03T08:15:02.1234567Z"/><Computer>ws1</Computer></System>
<EventData><Data Name="TargetUserName">deploy</Data></EventData></Event>`,
  ],
  detect,
  read: (context) =>
    oldestFirst(
      context,
      readPieces(context, (onPiece) => new EventXmlSplitter(onPiece), describe),
      describe,
    ),
  fieldsOf,
};
