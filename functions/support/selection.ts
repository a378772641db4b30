import { STREAM_VARIABLES } from '../../shared/deployment/stream-names.ts';
import { selecting } from '../../shared/stream/selection.ts';

/** The stack setting `streamSelection`. */
export const selects = selecting(JSON.parse(process.env[STREAM_VARIABLES.selection] ?? '{}'));
