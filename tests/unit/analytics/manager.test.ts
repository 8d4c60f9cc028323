import { describe, expect, test } from 'vitest';
import { HuntSession } from '../../../src/hunt/hunt-session.ts';
import { openHunt, rowsOf } from './support.ts';

async function huntWith(script?) {
  const hunt = await openHunt();
  await hunt.execute(
    'p = NEW process [{"name": "sh", "pid": 1}, {"name": "curl", "pid": 2}] u = NEW url ["/"]',
  );
  if (script) await hunt.writeDocument('analytics', [{ name: 'mine', script }]);
  return hunt;
}

test.each([
  ['APPLY beacon ON p', 'Did you mean beaconing?'],
  ['APPLY python://domain-enrichment ON u', /needs the internet.*ioc-match/],
  ['APPLY beaconing ON p', 'beaconing takes network-traffic or x-oca-event, and p holds process'],
  ['APPLY psd ON u', 'WITH attribute='],
  ['APPLY rarity ON p WITH atribute=name', 'Did you mean attribute?'],
  ['APPLY rarity ON p WITH attribute=nmae', 'Did you mean name?'],
  ['APPLY attribute-plot ON p', 'XPARAM'],
  ['APPLY attribute-plot ON p WITH XPARAM=name, PLOTTYPE=pie', 'PLOTTYPE must be'],
  ['APPLY attribute-plot ON p WITH XPARAM=name, PLOTTYPE=histogram', 'name holds text'],
  ['APPLY sklearn-cluster ON p WITH columns=name', 'needs numbers'],
  ['APPLY sklearn-cluster ON p WITH columns=pid, n_clusters=0', 'from 1 to 100'],
  ['APPLY sklearn-cluster ON p WITH columns=pid, eps=1', 'does not apply to method=kmeans'],
  ['APPLY rarity ON p, u WITH attribute=pid', 'No row of u has the attribute pid'],
])('%s says what is wrong and changes nothing', async (statement, message) => {
  const hunt = await huntWith();
  const before = await hunt.getVariable('p');
  const failure = hunt.execute(statement);
  await expect(failure).rejects.toThrow(message);
  await expect(failure).rejects.toMatchObject({ name: 'HuntflowError', line: 1 });
  expect(await hunt.getVariable('p')).toEqual(before);
});

test.each([
  ['process', 'suspicious-process-scoring ON e'],
  ['process', 'psd ON e'],
  ['process', 'rarity ON e'],
  ['process', 'templates ON e'],
  ['process', 'log4shell ON e'],
  ['process', 'attribute-plot ON e WITH XPARAM=pid'],
  ['process', 'sklearn-cluster ON e WITH columns=pid'],
  ['network-traffic', 'beaconing ON e'],
  ['network-traffic', 'ip-enrichment ON e'],
  ['network-traffic', "ioc-match ON e WITH indicators=['192.0.2.1']"],
])('an empty variable of %s takes %s', async (type, rest) => {
  const code = `v = NEW ${type} [{"pid": 1}] e = v WHERE pid = 2 APPLY ${rest} DISP e`;
  expect(await rowsOf(await openHunt(), code)).toEqual([]);
});

test('completion offers analytics and their arguments', async () => {
  const hunt = await huntWith('// @argument limit How long.\nfunction analytic() {}');
  const complete = (code) => hunt.doComplete(code, code.length);
  expect(await complete('APPLY ')).toEqual(expect.arrayContaining(['beaconing', 'mine']));
  expect(await complete('APPLY attribute-plot ON p WITH XP')).toEqual([expect.stringMatching(/^ARAM/)]);
  expect(await complete('APPLY mine ON p WITH li')).toEqual([expect.stringMatching(/^mit/)]);
});

test('a program registers an analytic on one hunt', async () => {
  const [hunt, other] = [await huntWith(), await huntWith()];
  const run = async (input) => ({ added: { x_double: (await input.column('pid')).map((pid) => pid * 2) } });
  hunt.analyticsManager.register({ name: 'double', description: 'Doubles.', arguments: [], run });
  expect(await rowsOf(hunt, 'APPLY double ON p DISP p ATTR x_double SORT BY x_double')).toEqual([[4], [2]]);
  await expect(other.execute('APPLY double ON p')).rejects.toThrow('no analytic double');
  expect(() => hunt.analyticsManager.register({ name: 'PSD', description: '', arguments: [], run })).toThrow(
    'built in',
  );
});

describe("a user's script", () => {
  const RANK = `function analytic(rows, args) {
    rows.sort((a, b) => b.pid - a.pid).forEach((row, rank) => { row.x_rank = rank + args.from; });
    chart({ type: 'bar', labels: rows.map((row) => row.name), values: rows.map((row) => row.pid) });
    warn(typeof fetch + ' ' + typeof process);
  }`;

  test('adds attributes, draws and warns, with nothing of the host in reach', async () => {
    const outputs = await (
      await huntWith(RANK)
    ).execute('APPLY mine ON p WITH from=1 DISP p ATTR name, x_rank SORT BY x_rank ASC');
    expect(outputs.at(-1).rows).toEqual([
      ['curl', 1],
      ['sh', 2],
    ]);
    expect(outputs.find(({ kind }) => kind === 'chart').chart).toMatchObject({
      title: 'mine',
      labels: ['curl', 'sh'],
    });
    expect(outputs.flatMap(({ warnings }) => warnings)).toContain('undefined undefined');
  });

  test('travels in a bundle, and so does what it added', async () => {
    const hunt = await huntWith(RANK);
    await hunt.execute('APPLY mine ON p WITH from=1');
    const copy = await HuntSession.openBundle(await hunt.exportBundle());
    expect(await rowsOf(copy, 'DISP p ATTR x_rank SORT BY x_rank')).toEqual([[2], [1]]);
    expect(await rowsOf(copy, 'APPLY mine ON p WITH from=5 DISP p ATTR x_rank SORT BY x_rank')).toEqual([
      [6],
      [5],
    ]);
    await copy.close();
  });

  test('a variable says when its script has been edited since', async () => {
    const hunt = await openHunt({
      'a.log': '192.0.2.1 - - [06/Jan/2025:10:00:00 +0000] "GET / HTTP/1.1" 200 5\n',
    });
    const setTo = (value) =>
      hunt.writeDocument('analytics', [
        { name: 'mine', script: `function analytic(rows) { rows[0].x_mark = ${value}; }` },
      ]);
    const reopened = async () => {
      const copy = await HuntSession.openBundle(await hunt.exportBundle());
      const [{ rows, warnings }] = await copy.execute('DISP u ATTR x_mark');
      await copy.close();
      return [rows, warnings];
    };
    await setTo(1);
    await hunt.execute('u = GET url APPLY mine ON u');
    expect(await reopened()).toEqual([[[1]], []]);
    await setTo(2);
    expect(await reopened()).toEqual([[[2]], [expect.stringContaining('changed')]]);
  });

  test.each([
    ['function analytic(rows) {\n  rows[0].x = 1;\n  rows[9].x = 1;\n}', 'Analytic "mine", line 3'],
    ['const other = 1;', 'must define function analytic'],
    ['async function analytic() {}', 'must not be async'],
    ['// @types url\nfunction analytic() {}', 'mine takes url'],
    ['function analytic(rows) { rows[0].parent_ref = 1; }', 'cannot set the attribute "parent_ref"'],
    ["function analytic() { chart({ type: 'bar', labels: ['a'], values: [] }); }", 'differ in length'],
    ['function analytic() { analytic(); }', /stack/i],
  ])('%s fails clearly and changes nothing', async (script, message) => {
    const hunt = await huntWith(script);
    const before = await hunt.getVariable('p');
    await expect(hunt.execute('APPLY mine ON p')).rejects.toThrow(message);
    expect(await hunt.getVariable('p')).toEqual(before);
  });
});
