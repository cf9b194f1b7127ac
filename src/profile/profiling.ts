import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { OutputError } from '../base/errors.js';
import { checkWritable, writeTextFile } from '../io/files/atomic-file.js';
import { causeOf } from '../io/files/system-error.js';
import type { CpuProfiler } from './cpu-profiler.js';
import { Recorder } from './recorder.js';
import { formatTrace } from './trace-events.js';

export interface ProfileSettings {
  /** A file for the timeline. */
  trace?: string;
  /** A folder for the CPU profiles. */
  cpuProf?: string;
}

/** The trace and the CPU profiles of one run, whichever are asked for. */
export class Profiling {
  /** Refuses places that cannot be written, then starts to record. */
  static async start({ trace, cpuProf }: ProfileSettings): Promise<Profiling> {
    if (trace !== undefined) await checkWritable(trace);
    if (cpuProf === undefined) return new Profiling(trace);

    await makeFolder(cpuProf);
    // As threads come and go, fixed names would mix the files of different runs.
    const stem = join(cpuProf, new Date().toISOString().replace(/[-:.]/g, ''));
    await checkWritable(profilePath(stem, 'main'));
    const profiler = new (await import('./cpu-profiler.js')).CpuProfiler();
    await profiler.start();
    return new Profiling(trace, { profiler, stem });
  }

  readonly recorder: Recorder | undefined;

  private constructor(
    private readonly tracePath: string | undefined,
    private readonly cpu?: { profiler: CpuProfiler; stem: string },
  ) {
    if (tracePath !== undefined) this.recorder = new Recorder();
  }

  /** Must come before a pool is closed in the middle of a run. */
  async collectWorkers(): Promise<void> {
    await this.cpu?.profiler.collectWorkers();
  }

  /** Must come while the workers still run. */
  async save({ threads, tets }: { threads: number; tets: number }): Promise<void> {
    const { recorder, tracePath, cpu } = this;
    recorder?.cutSerial();
    if (cpu) {
      await cpu.profiler.collectAll();
      for (const [thread, profile] of cpu.profiler.profiles) {
        await writeTextFile(profilePath(cpu.stem, thread), JSON.stringify(profile));
      }
    }
    if (recorder && tracePath !== undefined) {
      // The sampler's signals make the event loop count its waits as work.
      const summary = { threads, tets, isSampled: cpu !== undefined };
      await writeTextFile(tracePath, formatTrace(recorder, summary));
    }
  }

  close(): void {
    this.cpu?.profiler.close();
  }
}

function profilePath(stem: string, thread: string): string {
  return `${stem}-${thread}.cpuprofile`;
}

async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((cause) => {
    const message = `Cannot make the folder ${path}: ${causeOf(cause)}; choose another place.`;
    throw new OutputError(message, { cause });
  });
}
