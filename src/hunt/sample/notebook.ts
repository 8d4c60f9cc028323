export interface SampleCell {
  kind: 'huntflow' | 'markdown' | 'sql';
  text: string;
}

const note = (...paragraphs: string[]): SampleCell => ({ kind: 'markdown', text: paragraphs.join('\n\n') });
const hunt = (...lines: string[]): SampleCell => ({ kind: 'huntflow', text: lines.join('\n') });

export const SAMPLE_CELLS: readonly SampleCell[] = [
  note(
    '## Sample incident (made up)',
    'Every host, account and address here is invented. These are eight hours of logs from a small shop: a web server, a database, a file server and two workstations. Did anyone get in?',
    'Run the cells in order, or all at once. Select any row to see the raw lines behind it.',
    '### 1. Which programs look wrong?',
    '`GET` collects entities from all the logs, `APPLY` adds attributes to them, and `DISP` shows them.',
  ),
  hunt(
    'programs = GET process FROM case://all',
    'APPLY suspicious-process-scoring ON programs',
    'suspects = programs WHERE x_suspicious_score >= 50',
    'DISP suspects ATTR x_suspicious_score, name, x_suspicious_reasons, command_line SORT BY x_suspicious_score DESC',
  ),
  note(
    '### 2. How did it start?',
    'The shop’s Java server ran a shell that fetched a script. Look for Log4Shell in the web requests.',
  ),
  hunt(
    "requests = GET x-oca-event WHERE action = 'http-request'",
    'APPLY log4shell ON requests',
    'attempts = requests WHERE exploit IS NOT NULL',
    'DISP attempts ATTR created, network_ref.src_ref.value, outcome, exploit, url_ref.value SORT BY created ASC',
  ),
  note(
    '### 3. Where did they go next?',
    'The plain attempt was refused; the disguised one went through, a second before that shell. Now count who signs in where, and from which address. The rarest come first.',
  ),
  hunt(
    "logins = GET x-oca-event WHERE action = 'login' AND outcome = 'success' AND network_ref.src_ref.value IS NOT NULL",
    'routes = GROUP logins BY user_ref.account_login, network_ref.src_ref.value, host_ref.hostname WITH COUNT(created) AS times, MIN(created) AS earliest',
    'DISP routes ATTR times, user_ref.account_login, network_ref.src_ref.value, host_ref.hostname, earliest SORT BY times ASC',
  ),
  note(
    '### 4. What ran on the file server?',
    '`svc-backup` always comes from 192.0.2.30, except twice: from the web server (192.0.2.10) to db-01, then from db-01 (192.0.2.20) to fs-01, where an encoded PowerShell command followed. Decode it, without running it.',
  ),
  hunt(
    "shells = suspects WHERE name = 'powershell.exe'",
    'APPLY psd ON shells',
    'DISP shells ATTR parent_ref.name, x_psd_deobfuscated',
  ),
  note(
    '### 5. Is it still there?',
    'Implants call home on a timer. So do monitoring agents, so leave out the company’s own network.',
  ),
  hunt(
    "outbound = GET network-traffic WHERE dst_ref.value NOT ISSUBSET '192.0.2.0/24'",
    'APPLY beaconing ON outbound',
    'APPLY attribute-plot ON outbound WITH XPARAM=first_observed, YPARAM=dst_ref.value, PLOTTYPE=scatter',
    'beacons = outbound WHERE x_beacon_score > 0.7 AND dst_port = 443',
    'DISP beacons ATTR src_ref.value, dst_ref.value, x_beacon_score, x_beacon_period, x_beacon_count',
  ),
  note(
    '`FIND` follows relations: from the traffic to the process that made it, and on to what that process started.',
  ),
  hunt(
    'implant = FIND process CREATED beacons',
    'DISP implant ATTR name, binary_ref.parent_directory_ref.path, parent_ref.name, creator_user_ref.account_login',
    'commands = FIND process CREATED BY implant',
    'DISP commands ATTR name, command_line',
  ),
  note(
    '### Finding',
    'At 09:41 UTC, 203.0.113.66 exploited Log4Shell on web-01. With a key found there, the intruder signed in to db-01 as `svc-backup` at 09:58, and reached fs-01 at 10:21. **`C:\\Users\\Public\\svchost.exe` on fs-01 calls 203.0.113.99 about every 90 seconds**, up to the end of the logs, and at 11:47 it packed the Finance share into an archive.',
    'Select the implant’s row above, then star and tag it to add it to the timeline of findings.',
  ),
];
