import { OctetraError } from '../src/errors.js';
import { perform, type Job } from './jobs.js';

export type Reply = { output: unknown } | { error: unknown; code?: string };

/** Never rejects, so that the pool can tell a job that failed from a worker that died. */
export default async function answer(job: Job): Promise<Reply> {
  try {
    return { output: await perform(job) };
  } catch (error) {
    return { error, code: error instanceof OctetraError ? error.code : undefined };
  }
}
