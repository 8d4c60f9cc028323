// Usage: npm run bench -- [peers] [scale] [huge] [--kinds=access,sshd] [--runs=5]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { makeEvtx } from './make-evtx.mjs';
import { makeLog } from './make-logs.mjs';
import { runPeer } from './peer.mjs';
import { startApp, Tab } from './tab.mjs';
import { WORKS } from './works.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    kinds: { type: 'string', default: Object.keys(WORKS).join() },
    runs: { type: 'string', default: '5' },
  },
});
const parts = positionals.length > 0 ? positionals : ['peers', 'scale'];
const kinds = values.kinds.split(',');
const SCALED_KINDS = ['access', 'sshd', 'auditd'];
/** Slow on any large case, since it reads every line again. */
const SLOW_QUERY = "slow = GET x-oca-event WHERE x_raw MATCHES 'no such text'";

const folder = mkdtempSync(join(tmpdir(), 'windhover-bench-'));
const profile = join(folder, 'profile');
const app = await startApp();

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const round = (number) => (Number.isFinite(number) ? Number(number.toPrecision(number < 100 ? 2 : 4)) : '-');

async function makeInput(kind, megabytes) {
  const path = join(folder, `${kind}-${megabytes}.${kind === 'evtx' ? 'evtx' : 'log'}`);
  const totals = kind === 'evtx' ? await makeEvtx(megabytes, path) : makeLog(kind, megabytes, path);
  return { kind, path, totals, work: WORKS[kind] };
}

async function inTab(use, { isFresh = true } = {}) {
  if (isFresh) rmSync(profile, { recursive: true, force: true });
  const tab = await Tab.open(app.url, profile);
  try {
    if (isFresh) await tab.settle();
    return await use(tab);
  } finally {
    await tab.close();
  }
}

async function firstAnswer(tab, { path, totals, work }) {
  const result = await tab.time({ path, huntflow: work.huntflow });
  assert.equal(result.report.status, 'read', result.report.reason);
  assert.equal(result.report.records, totals.records);
  assert.equal(result.report.unparsed, 0);
  assert.equal(result.outputs[0].entities, work.eventCount(totals));
  return { ...result, answer: work.answer(result.outputs), peak: await tab.peakMegabytes() };
}

async function laterQuestions(tab, { totals, work }) {
  const seconds = {};
  for (const [name, { prepare, ask, expect }] of Object.entries(work.later ?? {})) {
    if (prepare) await tab.time({ huntflow: prepare });
    const result = await tab.time({ huntflow: ask });
    if (expect) assert.equal(result.outputs[0].entities, totals[expect]);
    else assert.ok(result.outputs[0].entities > 0);
    seconds[name] = result.seconds;
  }
  return seconds;
}

async function compareWithPeers() {
  const table = {};
  const later = {};
  const ourSeconds = {};
  let lnavSeconds = NaN;
  for (const kind of kinds) {
    const input = await makeInput(kind, 100);
    const { work } = input;
    const runs = [];
    // The two take turns, so that a noisy stretch slows both.
    for (let run = 0; run < Number(values.runs); run++) {
      const peer = work.peer && runPeer(work.peer(input.path));
      const ours = await inTab(async (tab) => ({
        ...(await firstAnswer(tab, input)),
        later: await laterQuestions(tab, input),
        taskMs: await tab.longestTaskMs(),
      }));
      if (peer) assert.deepEqual(ours.answer, work.peerAnswer(peer.stdout));
      runs.push({ ...ours, peerSeconds: peer?.seconds ?? NaN });
    }
    const mid = (pick) => median(runs.map(pick));
    if (work.peer && Number.isNaN(runs[0].peerSeconds))
      console.log(`${work.peer('')[0]} is not installed: skipped.`);
    if (kind === 'access') lnavSeconds = mid((run) => run.peerSeconds);
    ourSeconds[kind] = mid((run) => run.seconds);
    table[work.title] = {
      'ours s': round(ourSeconds[kind]),
      'of it import s': round(mid((run) => run.importSeconds)),
      'peer s': round(mid((run) => run.peerSeconds)),
      ratio: round(mid((run) => run.seconds / run.peerSeconds)),
      target: work.target ?? '-',
      'peak MB': Math.round(mid((run) => run.peak)),
      'longest task ms': Math.max(...runs.map((run) => run.taskMs)),
    };
    for (const name of Object.keys(work.later ?? {})) {
      const seconds = mid((run) => run.later[name]);
      later[name] = { 'ours s': round(seconds), 'over lnav': round(seconds / lnavSeconds), target: 0.3 };
    }
    rmSync(input.path);
  }
  console.table(table);
  console.table(later);
  return ourSeconds;
}

async function measureLarge(kind, megabytes, secondsAt100) {
  const input = await makeInput(kind, megabytes);
  const small = await makeInput(kind === 'sshd' ? 'access' : 'sshd', 1);
  const { first, taskMs } = await inTab(async (tab) => ({
    first: await firstAnswer(tab, input),
    taskMs: await tab.longestTaskMs(),
  }));
  const reopened = await inTab(
    async (tab) => {
      const { outputs } = await tab.time({ huntflow: input.work.huntflow });
      const reopenSeconds = (performance.now() - tab.openedAt) / 1000;
      assert.deepEqual(input.work.answer(outputs), first.answer);
      const add = await tab.time({ path: small.path });
      const save = await tab.time({ huntflow: 'v = NEW process ["sh"]' });
      const cancelQuery = await tab.timeCancel({ huntflow: SLOW_QUERY }, 1000);
      const sources = await tab.page.evaluate(() => globalThis.windhover.sources());
      assert.deepEqual(
        sources.map((source) => source.records),
        [input.totals.records, small.totals.records],
      );
      return { reopenSeconds, add, save, cancelQuery, taskMs: await tab.longestTaskMs() };
    },
    { isFresh: false },
  );
  const cancelImportSeconds = await inTab((tab) => tab.timeCancel({ path: input.path }, 5000));
  rmSync(input.path);
  return {
    'first answer s': round(first.seconds),
    'of it import s': round(first.importSeconds),
    'times 100 MB': round(first.seconds / secondsAt100),
    'peak MB': Math.round(first.peak),
    'reopen and answer s': round(reopened.reopenSeconds),
    'reopen over import': round(reopened.reopenSeconds / first.importSeconds),
    'add 1 MB s': round(reopened.add.seconds),
    'save a statement s': round(reopened.save.seconds),
    'cancel import s': round(cancelImportSeconds),
    'cancel query s': round(reopened.cancelQuery),
    'longest task ms': Math.max(taskMs, reopened.taskMs),
  };
}

function printByMeasure(columns) {
  const measures = Object.keys(Object.values(columns)[0] ?? {});
  const row = (measure) =>
    Object.fromEntries(Object.entries(columns).map(([name, all]) => [name, all[measure]]));
  console.table(Object.fromEntries(measures.map((measure) => [measure, row(measure)])));
}

const columns = {};
try {
  console.log(
    `${cpus().length} x ${cpus()[0].model}; medians of ${values.runs} runs at 100 MB, one run above that`,
  );
  const secondsAt100 = parts.includes('peers') ? await compareWithPeers() : {};
  for (const kind of parts.includes('scale') ? kinds.filter((each) => SCALED_KINDS.includes(each)) : []) {
    columns[`1 GB ${kind}`] = await measureLarge(kind, 1000, secondsAt100[kind]);
  }
  if (parts.includes('huge'))
    columns['3.3 GB access'] = await measureLarge('access', 3300, secondsAt100.access);
} finally {
  if (Object.keys(columns).length > 0) printByMeasure(columns);
  await app.stop();
  rmSync(folder, { recursive: true, force: true });
}
