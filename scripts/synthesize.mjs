// The CDK's app. It never writes to dist/, from which programs may be running: newer source is built elsewhere.
import { isCurrent, refresh } from './built-folder.mjs';
import { bundleAll } from './bundles.mjs';

const folder = isCurrent('dist') ? 'dist' : '.cache/stack/dist';
await refresh(folder, bundleAll);
await import(`../${folder}/app.js`);
