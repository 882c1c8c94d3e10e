/** What the host and the build read. Paths are relative to the project. */

const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  // The codec and the SoundFont player are WebAssembly.
  "script-src 'self' 'wasm-unsafe-eval'",
  // A target sheet becomes a PNG by way of a blob.
  "img-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join("; ");

export default {
  port: 8787,
  folders: {
    routes: "routes",
    islands: "islands",
    static: "static",
    /** Every file here joins the one stylesheet. */
    styles: "static/styles",
    /** Served by routes, so built in as text and not published as files. */
    texts: ["docs", "static/agent-skills"],
    output: "_fresh",
  },
  /**
   * Each of these groups of islands is bundled apart, as one script. Split by what
   * they share with the others they make up to 70 files a page, which compress
   * badly and take milliseconds each. A page cannot hold islands of two bundles.
   */
  bundles: {
    writing: ["Range"],
    reading: ["History", "RecordPage", "Pieces", "PiecePage", "Review"],
  },
  /** Runs on every page before its first paint. */
  headScript: "lib/device/boot/head_script.ts",
  serviceWorker: "lib/device/boot/service_worker.ts",
  /** The one font file that every page needs. */
  preloadedFont: "literata-latin-wght-normal",
  /** Set on every response that does not set them itself. */
  headers: {
    "cache-control": "no-store",
    "content-security-policy": CONTENT_SECURITY_POLICY,
    "cross-origin-opener-policy": "same-origin",
    "permissions-policy": "camera=(), geolocation=(), microphone=()",
    // With no-referrer, our own forms would send `Origin: null`.
    "referrer-policy": "same-origin",
    "strict-transport-security": "max-age=31536000",
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
  },
};
