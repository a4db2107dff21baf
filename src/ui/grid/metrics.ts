export const ROW_HEIGHT = 24;
export const HEADER_HEIGHT = 28;
export const FILTER_HEIGHT = 24;
export const NARROWEST_COLUMN = 44;
/** The row of the headers, where the arrow keys can also go. */
export const HEADER_ROW = -1;

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

/** Room for the largest row number and a flag. */
export const gutterWidth = (count: number): number => 30 + Math.round(8.6 * Math.max(3, String(count).length));
