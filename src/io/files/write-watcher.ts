/** Follows the files that are written under one signal. */
export interface WriteWatcher {
  /** Called before a file or folder is made that a failure must remove. */
  onTemporary?(path: string): void;
  /** The last chance to keep the older files, by rejecting or by aborting the signal. */
  beforeRenames?(): Promise<void>;
  afterRenames?(): void;
}

/** The signal already reaches every writer, so a watcher need not be passed beside it. */
export const writeWatchers = new WeakMap<AbortSignal, WriteWatcher>();
