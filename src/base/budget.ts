import { GaveUp } from './gave-up.js';

/** Work that a stage may still do. It is counted, never timed, so every run ends alike. */
export class Budget {
  constructor(
    private left: number,
    private readonly reason: string,
  ) {}

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new GaveUp(this.reason);
  }
}
