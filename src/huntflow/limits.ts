export const MAX_HUNTFLOW_CHARACTERS = 1_000_000;
export const MAX_NESTING = 32;
/** In one pattern. A list counts as one, however long. */
export const MAX_COMPARISONS = 500;
/** Of the attributes, keys, aggregates, sources or variables that one statement lists. */
export const MAX_LIST_ITEMS = 200;
export const MAX_PATH_STEPS = 12;
export const MAX_COLUMNS = 1000;
export const MAX_JOINED_ROWS = 5_000_000;
/** Rows times columns, of what SAVE writes or `getVariable` returns. */
export const MAX_EXPORTED_CELLS = 30_000_000;
/** The rows in a table output, and in a page. */
export const MAX_SHOWN_ROWS = 10_000;
