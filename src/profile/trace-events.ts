import { threadId } from 'node:worker_threads';

/** Times are in milliseconds. */
export interface Span {
  name: string;
  start: number;
  end: number;
}

export interface Task extends Span {
  kind: 'coordinator' | 'job' | 'launch';
  stage: string;
  /** Absent for the coordinator. */
  thread?: number;
  /** The indices of the tasks that it depends on. */
  after: number[];
  details?: object;
}

interface Recording {
  start: number;
  stages: Span[];
  tasks: Task[];
}

const pid = 1;
const STAGE_LANE = 1;
const COORDINATOR_LANE = 2;
const FIRST_WORKER_LANE = 3;

/** Chrome's Trace Event Format, with one event on each line. */
export function formatTrace({ start, stages, tasks }: Recording, summary: object): string {
  const threads = [...new Set(tasks.flatMap(({ thread }) => thread ?? []))].sort((a, b) => a - b);
  const laneOf = ({ thread }: Task): number =>
    thread === undefined ? COORDINATOR_LANE : FIRST_WORKER_LANE + threads.indexOf(thread);
  const microseconds = (time: number): number => Math.round(1000 * (time - start));
  const eventOf = (span: Span, cat: string, tid: number, args?: object): object => {
    const ts = microseconds(span.start);
    return { name: span.name, cat, ph: 'X', pid, tid, ts, dur: microseconds(span.end) - ts, args };
  };

  const events = [
    { name: 'process_name', ph: 'M', pid, args: { name: 'octetra' } },
    ...nameLane(STAGE_LANE, 'stages'),
    ...nameLane(COORDINATOR_LANE, 'coordinator'),
    ...threads.flatMap((thread, i) =>
      nameLane(FIRST_WORKER_LANE + i, thread === threadId ? 'inline jobs' : `worker ${thread}`),
    ),
    ...stages.map((stage) => eventOf(stage, 'stage', STAGE_LANE)),
    ...tasks.map((task, id) => {
      const { kind, stage, after, details } = task;
      return eventOf(task, kind, laneOf(task), { ...details, stage, id, after });
    }),
  ];
  const otherData = JSON.stringify({ format: 'octetra-trace', version: 1, ...summary });
  const lines = events.map((event) => JSON.stringify(event)).join(',\n');
  return `{"traceEvents":[\n${lines}\n],"displayTimeUnit":"ms","otherData":${otherData}}\n`;
}

function nameLane(tid: number, name: string): object[] {
  return [
    { name: 'thread_name', ph: 'M', pid, tid, args: { name } },
    { name: 'thread_sort_index', ph: 'M', pid, tid, args: { sort_index: tid } },
  ];
}
