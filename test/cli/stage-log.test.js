import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { openStageLog } from '../../dist/src/cli/stage-log.js';

let text;
let log;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  text = '';
  log = openStageLog('', (lines) => (text += lines));
});
afterEach(() => vi.useRealTimers());

function spend(stage, seconds) {
  log.update({ stage, done: 0, total: 0 });
  log.update({ stage, done: 1, total: 4 });
  vi.advanceTimersByTime(1000 * seconds);
}

test('a short run says nothing', () => {
  spend('read', 1);
  spend('refine', 3);
  log.close();
  vi.advanceTimersByTime(100_000);
  expect(text).toBe('');
});

test('a long run has a line for each stage, and is never silent for a minute', () => {
  spend('read', 1);
  spend('refine', 9);
  expect(text).toBe('octetra: 0.0 s: read\noctetra: 1.0 s: refine\n');
  spend('improve', 65);
  log.close();
  expect(text.split('\n').slice(2)).toEqual([
    'octetra: 10.0 s: improve',
    'octetra: 40.0 s: still in improve, 1 of 4 jobs done',
    'octetra: 70.0 s: still in improve, 1 of 4 jobs done',
    '',
  ]);
});
