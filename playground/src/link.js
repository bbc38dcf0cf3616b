// A request as the fragment of a URL: #code=BASE64URL-OF-RAW-DEFLATE&optimize&strict

/** @import { Request } from "./compiler.js" */

/** A short link can inflate to a text that would freeze the page. */
const MAX_SOURCE_BYTES = 1 << 20;

/** @param {Request} request */
export async function toFragment({ source, optimize, strict }) {
  const deflated = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const code = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#code=${code}${optimize ? "&optimize" : ""}${strict ? "&strict" : ""}`;
}

/**
 * Throws if the fragment is damaged.
 * @param {string} fragment
 * @returns {Promise<Request | undefined>}
 */
export async function fromFragment(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  const code = fields.get("code");
  if (code === null) return undefined;
  const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, controller) {
      if ((size += chunk.length) > MAX_SOURCE_BYTES) throw new RangeError("the source is too large");
      controller.enqueue(chunk);
    },
  });
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
  return { source: await new Response(inflated).text(), optimize: fields.has("optimize"), strict: fields.has("strict") };
}
