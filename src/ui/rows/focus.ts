export const ROW_SEARCH_ID = 'row-search';

export const focusRowSearch = (): void => document.getElementById(ROW_SEARCH_ID)?.focus();

export function focusGrid(): void {
  const grids = [...document.querySelectorAll<HTMLElement>('main [role=grid]')];
  grids.find((grid) => grid.offsetParent)?.focus({ preventScroll: true });
}
