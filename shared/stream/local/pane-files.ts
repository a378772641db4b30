import { joinLocation } from '../../storage/location.ts';
import { readBytes, writeBytes } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import type { SlidingWindows } from '../sliding.ts';
import { DRAFT } from './durable.ts';

const PANE_FILE = /\/-?\d+_\d+\.[\da-f]{16}\.pane$/;

/** What `state.json` says of the jobs' states. */
export interface SavedJobs {
  questions: string;
  firstMs: number;
  /** Each pane's start and its number of ranked posts, which together name its file. */
  panes: [startMs: number, rankedPosts: number][];
}

/** Keeps the jobs' states in a state folder. A file never changes, so a save writes only the panes that have grown. */
export class PaneFiles {
  private readonly folder: string;
  private written = new Set<string>();
  /** Those that the saved state names. Any other was written just before a kill, perhaps with other posts. */
  private named = new Set<string>();

  constructor(
    private readonly storage: Storage,
    stateFolder: string,
    private readonly windows: SlidingWindows,
    private readonly questions: string | undefined,
  ) {
    this.folder = joinLocation(stateFolder, 'panes');
  }

  /** Takes up what was saved, unless other jobs are asked for now. The first save removes all other files. */
  async open(saved: SavedJobs | undefined): Promise<void> {
    const { storage, windows } = this;
    for await (const { location } of storage.list(this.folder))
      if (PANE_FILE.test(location) || DRAFT.test(location)) this.written.add(location);
    if (!saved || saved.questions !== this.questions) return;
    windows.firstMs = saved.firstMs;
    for (const pane of saved.panes)
      windows.panes.get(pane[0])!.addEncodedJobs(await readBytes(storage, this.locationOf(pane)));
    this.named = new Set(saved.panes.map((pane) => this.locationOf(pane)));
  }

  /** The files count once `saveState` has stored their names together with the cursors. */
  async save(saveState: (jobs: SavedJobs | undefined) => Promise<void>): Promise<void> {
    const { storage, questions, windows } = this;
    const panes: SavedJobs['panes'] = [];
    for (const [startMs, pane] of windows.panes) {
      if (pane.rankedPosts === 0) continue;
      panes.push([startMs, pane.rankedPosts]);
      const location = this.locationOf(panes.at(-1)!);
      if (!this.named.has(location)) await writeBytes(storage, location, pane.encodeJobs());
    }
    const { firstMs } = windows;
    await saveState(questions && firstMs < Infinity ? { questions, firstMs, panes } : undefined);
    this.named = new Set(panes.map((pane) => this.locationOf(pane)));
    for (const location of this.written) if (!this.named.has(location)) await storage.remove(location);
    this.written = this.named;
  }

  private locationOf([startMs, rankedPosts]: SavedJobs['panes'][number]): string {
    return joinLocation(this.folder, `${startMs}_${rankedPosts}.${this.questions}.pane`);
  }
}
