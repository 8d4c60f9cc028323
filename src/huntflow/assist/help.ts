export interface KeywordHelp {
  syntax: string;
  description: string;
}

const ENTRIES: [keyword: string, syntax: string, description: string][] = [
  ['GET', 'v = GET type [FROM source] [WHERE pattern] [range] [LIMIT n]', 'Finds the entities of one type.'],
  ['FIND', 'v = FIND type relation [BY] variable [WHERE pattern] [range] [LIMIT n]', 'Follows a relation.'],
  ['NEW', 'v = NEW [type] ["text", …] or [{"name": "value"}, …]', 'Makes entities from data.'],
  ['LOAD', 'v = LOAD file [AS type]', 'Reads a CSV, JSON or Parquet file of the case.'],
  ['SORT', 'v = SORT variable BY attribute [ASC|DESC]', 'Orders rows, descending unless ASC is written.'],
  ['GROUP', 'v = GROUP variable BY key, … [WITH COUNT(id) [AS name], …]', 'Gives one row for each key.'],
  ['JOIN', 'v = JOIN left, right BY attribute, attribute', 'Gives one row for each matching pair.'],
  [
    'DISP',
    'DISP variable [WHERE pattern] [ATTR a, …] [SORT BY a] [LIMIT n] [OFFSET n]',
    'Shows distinct rows.',
  ],
  ['INFO', 'INFO variable', 'Shows the type, counts, attributes and origin of a variable.'],
  ['DESCRIBE', 'DESCRIBE variable.attribute', 'Summarises the values of an attribute.'],
  ['SAVE', 'SAVE variable TO file', 'Writes a .csv, .json or .parquet file.'],
  ['APPLY', 'APPLY analytic ON variable, … [WITH name=value, …]', 'Adds attributes or draws a chart.'],
  ['FROM', 'FROM source, …', 'A file, alias, host, variable or case://all. Later GETs reuse a source.'],
  ['WHERE', "WHERE name = 'sh' AND pid > 1", 'Keeps what matches. A missing value fails every comparison.'],
  ['ATTR', 'ATTR attribute, …', 'Chooses the columns.'],
  ['LIMIT', 'LIMIT n', 'Keeps n rows; in GET and FIND, n matching records.'],
  ['OFFSET', 'OFFSET n', 'Skips n rows.'],
  ['START', 'START 2024-03-05T09:00:00Z STOP 2024-03-06', 'Searches from this time, inclusive.'],
  ['STOP', 'START time STOP time', 'Searches up to this time, exclusive.'],
  ['LAST', 'LAST n DAYS|HOURS|MINUTES|SECONDS', 'Searches a span that ends now.'],
  ['IN', "name IN ('a', 'b', v.name)", 'Equals any value of a list or a variable.'],
  ['LIKE', "name LIKE '%.exe'", 'Matches the whole value in any case: % is any run, _ one character.'],
  ['MATCHES', String.raw`name MATCHES r'(?i)^svc\d+'`, 'Searches with a case-sensitive regular expression.'],
  ['ISSUBSET', "value ISSUBSET '10.0.0.0/8'", 'The address or network lies inside the given network.'],
  ['ISSUPERSET', "value ISSUPERSET '10.1.2.3'", 'The network contains the given address or network.'],
  ['IS', 'attribute IS [NOT] NULL', 'Tests whether a value is missing.'],
  [
    'CREATED',
    'FIND process CREATED [BY] v',
    'Parents of processes, or children with BY; senders of traffic and mail.',
  ],
  ['ACCEPTED', 'FIND ipv4-addr ACCEPTED v', 'Receivers of traffic and mail.'],
  ['LOADED', 'FIND file LOADED BY v', 'The binaries of processes.'],
  ['OWNED', 'FIND user-account OWNED v', 'Owners of processes, mail addresses, registry keys and addresses.'],
  ['CONTAINED', 'FIND file CONTAINED BY v', 'The contents of directories, files and tunnels.'],
  ['LINKED', 'FIND type LINKED v', 'Every entity that shares a record with one of the variable.'],
  ['TIMESTAMPED', 'TIMESTAMPED(v)', 'One row for each entity and record, with first_observed.'],
  ['ADDOBSID', 'ADDOBSID(v)', 'One row for each entity and record, with observation_id.'],
  ['RECORDS', 'RECORDS(v)', "One row for each entity and record, with the record's id, times and count."],
  ['BIN', 'BIN(attribute, n [unit])', 'Groups numbers, or times with a unit, into the column attribute_bin.'],
  ['COUNT', 'COUNT(attribute)', 'The rows that have a value. COUNT(id) counts all.'],
  ['NUNIQUE', 'NUNIQUE(attribute)', 'The number of distinct values.'],
  ['SUM', 'SUM(attribute)', 'The total of the numbers.'],
  ['AVG', 'AVG(attribute)', 'The mean of the numbers.'],
  ['MIN', 'MIN(attribute)', 'The lowest value.'],
  ['MAX', 'MAX(attribute)', 'The highest value.'],
];

/** By the keyword in upper case. */
export const KEYWORD_HELP: ReadonlyMap<string, KeywordHelp> = new Map(
  ENTRIES.map(([keyword, syntax, description]) => [keyword, { syntax, description }]),
);
