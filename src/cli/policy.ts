/**
 * The site's content security policy. Only its own scripts run, beside the WebAssembly that it generates, and nothing
 * can be sent elsewhere. Styles may be inline, because the expression editor and the dialogs write their own.
 */
export const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');
