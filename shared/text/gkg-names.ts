import { dayOfStamp } from './days.ts';

const PUBLISHED_NAME = /(?:^|[/\\])(20\d{12})\.(translation\.)?gkg\.csv(?:\.\w+)?$/i;

/** What the name of a file says about it, where that is a name as GDELT publishes them. */
export interface PublishedFile {
  day: string;
  timeMs: number;
  /** Articles that were translated into English are a series of their own. */
  isTranslation: boolean;
}

export function publishedFile(path: string): PublishedFile | undefined {
  const [, stamp = '', translation] = PUBLISHED_NAME.exec(path) ?? [];
  const day = dayOfStamp(stamp);
  if (!day) return undefined;
  const timeMs = Date.parse(`${day}T${stamp.slice(8, 10)}:${stamp.slice(10, 12)}:${stamp.slice(12)}Z`);
  return Number.isNaN(timeMs) ? undefined : { day, timeMs, isTranslation: translation !== undefined };
}
