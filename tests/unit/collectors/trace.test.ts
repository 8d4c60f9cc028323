import { expect, test } from 'vitest';
import { frameAt, lastPosition, nextTimerPosition } from '../../../src/collectors/trace-frames.ts';
import { previewCollector, traceReplay } from '../../../src/collectors/trace.ts';
import { inputsOf, line, START } from './replayed.ts';

const definition = {
  name: 'jobs',
  recipe: 'pattern: id=(?<id>\\w+)\nkey: id\nidleTimeout: 10\nevent: { action: job }',
};
const files = {
  'a.log': [line(0, 'id=1'), line(4, 'id=1', 'app[1]', 'b'), line(5, 'other'), line(14, 'id=2')],
};
const trace = (window) =>
  traceReplay(inputsOf(files, { collector: 'jobs' }), { collectors: [definition] }, window);
const brief = ({ clocks, open, closings, record }) => ({
  clocks,
  open: open.map(({ session, recordCount, wallDeadline }) => [
    session.key,
    recordCount,
    wallDeadline - START,
  ]),
  closings: closings.map(({ key, closed }) => [key, closed.by]),
  takenBy: record?.sessions,
});

test('shows clocks, deadlines and closings at any step', async () => {
  const whole = await trace();
  expect(brief(frameAt(whole, 2))).toEqual({
    clocks: [
      {
        collector: 'jobs',
        wall: START + 5000,
        sources: [
          { name: 'a', time: START + 5000 },
          { name: 'b', time: START + 4000 },
        ],
      },
    ],
    open: [['1', 2, 14_000]],
    closings: [],
    takenBy: [],
  });
  expect(nextTimerPosition(whole, 0)).toBe(3);
  expect(brief(frameAt(whole, 3))).toMatchObject({
    open: [['2', 1, 24_000]],
    closings: [['1', 'wall-timer']],
    takenBy: [1],
  });
  expect(brief(frameAt(whole, lastPosition(whole)))).toMatchObject({
    open: [],
    closings: [['2', 'end-of-input']],
  });
});

test.each([1, 2, 3])('a window from position %i shows what the whole trace shows', async (position) => {
  const window = await trace({ from: { sourceId: 1, line: position + 1 }, count: 1 });
  expect(brief(frameAt(window, position))).toEqual(brief(frameAt(await trace(), position)));
  expect(window.reachesEnd).toBe(position === 3);
});

test('previews a definition on a sample', async () => {
  const { sessions, records, events, isSample } = await previewCollector(definition, inputsOf(files), {
    maxRecords: 3,
  });
  expect(sessions.map(({ key, positions }) => [key, positions])).toEqual([['1', [0, 1]]]);
  expect(records.map((record) => record.sessions)).toEqual([[0], [0], []]);
  expect([events.map(({ event }) => event.action), isSample]).toEqual([['job'], true]);
});

test('a preview gives errors their lines', async () => {
  const preview = (script) => previewCollector({ name: 'x', script }, inputsOf(files));
  expect((await preview('\nvar = 1')).error.line).toBe(2);
  expect((await preview('Record.prototype.parse = function () {\nnull.x; }')).problems[0]).toMatchObject({
    line: 2,
    recordId: 0,
  });
});
