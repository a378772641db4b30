import { joinLocation } from '../storage/location.ts';

/** These mark the stored files as Tallybird's. What keeps one build from using another's is the hash of its source. */
export const PARTIAL_VERSION = 1;
export const PLAN_VERSION = 2;

export const TASK_STAGES = ['map', 'merge', 'combine'] as const;
export type TaskStage = (typeof TASK_STAGES)[number];

/** Stages that the publisher asks for when the results are too large for one Lambda. A local run needs neither. */
export const PUBLISHING_STAGES = ['render', 'join'] as const;
export type PublishingStage = (typeof PUBLISHING_STAGES)[number];
export const STAGES = [...TASK_STAGES, ...PUBLISHING_STAGES] as const;
export type Stage = TaskStage | PublishingStage;

/** One run's own working objects. */
export function workLayout(work: string) {
  return {
    plan: joinLocation(work, 'plan.json'),
    splits: joinLocation(work, 'splits.jsonl'),
    splitIds: joinLocation(work, 'split-ids.json'),
    manifest: (stage: Stage) => joinLocation(work, `${stage}-tasks.json`),
    failure: (stage: Stage) => joinLocation(work, `${stage}-failure.json`),
    missingSources: joinLocation(work, 'missing-sources.json'),
    /** Says that the output was still free when the publisher first came to it. */
    claimed: joinLocation(work, 'claimed.txt'),
    fingerprint: joinLocation(work, 'fingerprint.json'),
    uploadNotes: joinLocation(work, 'upload-notes.json'),
    /** Receipts of splits that met a storage fault. The fault may pass, so no other run is to reuse them. */
    faulted: joinLocation(work, 'faulted/'),
    merged: (index: number) => joinLocation(work, 'merged', String(index)),
    passedOn: (pass: number, partition: number) => joinLocation(work, `pass-${pass}`, String(partition)),
    ranked: (partition: number) => joinLocation(work, 'ranked', String(partition)),
    /** The bytes that go before and after the exported posts. */
    exportEnds: joinLocation(work, 'export-ends.bin'),
    joinedFiles: joinLocation(work, 'joined-files.json'),
    orders: (stage: PublishingStage) => joinLocation(work, `${stage}-orders.jsonl`),
    published: (stage: PublishingStage, index: number) => joinLocation(work, stage, String(index)),
  };
}

export const CUTS_ENDING = '.cuts.json';

/** What mappers write, shared by all runs with the same options. */
export function partialsLayout(partials: string) {
  return {
    /** How small files were packed, and where one large file was cut. */
    divisions: joinLocation(partials, 'divisions.json'),
    cuts: (fileId: string) => joinLocation(partials, fileId + CUTS_ENDING),
    split: (id: string) => joinLocation(partials, id),
  };
}

/** A task's output is a data object and this receipt, which points to it and is written last. */
export function receiptLocation(output: string): string {
  return `${output}.json`;
}

/** Every attempt has its own data object, so one that runs twice never changes bytes under a reader. */
export function newDataLocation(output: string): string {
  return `${output}.${Math.random().toString(36).slice(2)}.bin`;
}
