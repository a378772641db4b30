/** Gives an ES bundle the `require` that bundled CommonJS packages, and lazily loaded ones, call. */
export const REQUIRE_BANNER =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";
