// This build has its WebAssembly inside, so it can be bundled for Lambda.
declare module 'sql.js/dist/sql-wasm-inline.js' {
  const load: import('sql.js').InitSqlJsStatic;
  export default load;
}
