const policy = (scripts: string): string =>
  [
    "default-src 'none'",
    `script-src 'self' ${scripts}`,
    "worker-src 'self'",
    "connect-src 'self'",
    "manifest-src 'self'",
    // The editor and the menus write their own style elements.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');

/** In the page's own markup, so that it holds on any static host. */
export const PAGE_POLICY = policy("'wasm-unsafe-eval'");

/**
 * For the Content-Security-Policy header of every file. A worker takes its policy from that header and not from the
 * page, and needs eval because Ajv compiles schemas to code. The page must satisfy both policies, so it gets no eval.
 */
export const HEADER_POLICY = policy("'unsafe-eval'");
