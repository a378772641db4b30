/**
 * Source text that gives a child process `peakBytes()`. On Linux `maxRSS` starts at the parent's memory,
 * so there the kernel's own figure is read instead.
 */
export const PEAK_BYTES = `
import { existsSync, readFileSync } from 'node:fs';
const status = () => (existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '');
const peakBytes = () => 1024 * (/VmHWM:\\s*(\\d+)/.exec(status())?.[1] ?? process.resourceUsage().maxRSS);`;
