import { UsageError } from '../../shared/errors.ts';
import { options, type ValuesOf } from '../../shared/options/declare.ts';
import { anyText, names, positiveInteger, rowLimit, toggle } from '../../shared/options/kinds.ts';
import { wholeNumber } from '../../shared/text/schema.ts';
import { cloudFlags } from '../flags.ts';
import { languageMap } from './options.ts';

const port = {
  schema: wholeNumber(0),
  argument: 'N',
  read(text: string): number {
    if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) throw new UsageError('Give a port from 0 to 65535.');
    return Number(text);
  },
};

/** For both commands that show windows. */
export const PAGE_FLAGS = {
  serve: { kind: toggle, help: 'show a live page on this machine' },
  port: { kind: port, help: 'the port of that page (default: a free one)' },
};

export const TOP_FLAGS = {
  ...options('Options', {
    state: { kind: anyText, argument: 'folder', help: 'the folder given to "tallybird stream --state"' },
    lang: { kind: names(), argument: 'es,ca', help: 'rank each of these languages by itself (default: all together)' },
    top: { kind: rowLimit, default: 10, help: 'rows per ranking' },
    json: { kind: toggle, help: 'print JSON instead of tables' },
  }),
  ...options('Windows', {
    last: { kind: positiveInteger(), default: 10, help: 'how many of the latest windows' },
    languageMap,
    ...PAGE_FLAGS,
  }),
  ...cloudFlags('read the deployed stream'),
};
export type TopFlags = ValuesOf<typeof TOP_FLAGS>;
