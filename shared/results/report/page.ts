import { safeJson } from '../../text/safe-json.ts';

/** A page's bundled code and styles, each with its content security policy hash. */
export type Assets = Record<'script' | 'style', { text: string; hash: string }>;

/** Lets a page run its own script and styles, and nothing else. */
export function contentPolicy({ script, style }: Assets): string {
  return `default-src 'none'; script-src '${script.hash}'; style-src '${style.hash}'; img-src data:; base-uri 'none'; form-action 'none'`;
}

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#0b7a75"/><path d="M10 9v14M14 9v14M18 9v14M22 9v14M6.5 20l19-8" stroke="#fff" stroke-width="2" stroke-linecap="round"/></svg>`;

interface Page {
  /** The product's own words, as is `withoutScript`: neither is escaped. */
  title: string;
  withoutScript: string;
  assets: Assets;
  policy: string;
  /** The only way in for users' text. The script reads it as JSON and shows it as text nodes. */
  view: unknown;
}

export function renderPage({ title, withoutScript, assets, policy, view }: Page): string {
  const logo = `data:image/svg+xml,${encodeURIComponent(LOGO)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="${logo}">
<style>${assets.style.text}</style>
</head>
<body>
<header class="masthead"><p class="brand"><img src="${logo}" alt="" width="28" height="28">Tallybird</p></header>
<main><noscript><p class="notice">${withoutScript}</p></noscript></main>
<script type="application/json" id="view">${safeJson(view).replaceAll('<', '\\u003c')}</script>
<script>${assets.script.text}</script>
</body>
</html>
`;
}
