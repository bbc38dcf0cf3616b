/* global probe, each -- from harness.mjs */
// The two arguments are the origins of local servers, whose routes are in probes_test.go.
const [here, there] = process.argv.slice(2);
const get = (route, init) => fetch(here + route, init);
const echo = async (route, init) => { const { headers, ...rest } = await (await get(route, init)).json(); return [rest, headers]; };
const redirect = (status, to = "/echo") => `/redirect?status=${status}&to=${encodeURIComponent(to)}`;
const facts = (r) => [r.status, r.statusText, r.ok, r.redirected, r.type, r.url.replace(/:\d+/, ""), r.body === null];
const outcome = (promise) => promise.then((value) => value, (error) => `${error.name}: ${error.message.slice(0, 12)}`);
const all = async (values, run) => { const results = []; for (const value of values) results.push(await outcome((async () => run(value))())); return results; };
const chunks = async function* () { yield "a"; yield Uint8Array.of(98); };

await probe(
  ...[301, 302, 303, 307, 308].flatMap((status) => ["POST", "PUT"].map((method) => () => echo(redirect(status), { method, body: "b", headers: { "content-language": "en", authorization: "a" } }))),
  () => echo(redirect(307, `${there}/echo`), { headers: { authorization: "a", "proxy-authorization": "p", cookie: "c", "x-kept": "k" } }),
  () => echo(redirect(302, there + redirect(302, `${here}/echo`)), { headers: { authorization: "a" } }),
  () => all([[redirect(302)], [redirect(302, `${there}/echo#f`)], [redirect(302), { redirect: "manual" }], [redirect(302), { redirect: "error" }], [redirect(300)], [redirect(302, "ftp://127.0.0.1/")], [redirect(302, "data:,a")], [redirect(302, "http://[")], [redirect(302, "/echo/é b")],
    ["/redirect?status=302"], ["/redirect?status=304"], ["/redirect?status=205"], ["/redirect?status=599"], ["/echo", { method: "HEAD" }], [redirect(303), { method: "HEAD" }], ["/loop"]], async (args) => facts(await get(...args)).filter((_, i) => i !== 1)),
  () => all([303, 307, 302], (status) => echo(redirect(status), { method: "POST", body: chunks(), duplex: "half" })),
  () => all(["/echo/%2F%2e/a|b[c]^", "/echo?a=%zz&b=é'#f", "//echo//a", "/echo/./../echo/;a=b", "/echo?"], async (route) => (await echo(route))[0].target),
  () => all([{}, { method: "delete" }, { method: "PATCH" }, { method: "post" }, { method: "PUT", body: "" }, { method: "POST", body: new URLSearchParams("a=b c") }, { method: "POST", body: new DataView(Uint8Array.of(97, 98).buffer, 1) }, { method: "POST", body: { a: 1 } }, { method: "POST", body: chunks(), duplex: "half" },
    { headers: [["a", "1"], ["A", "2"], ["cookie", "a"], ["cookie", "b"], ["accept", "x"], ["user-agent", "u"], ["accept-encoding", "identity"], ["host", "other.test"], ["referer", "r"]] }, { headers: { range: "bytes=0-" } }, { headers: { "if-none-match": "a" } },
    ...["no-store", "reload", "no-cache", "force-cache"].map((cache) => ({ cache })), { credentials: "include", keepalive: true, priority: "high", referrerPolicy: "no-referrer" }, { mode: "no-cors" }], (init) => echo("/echo", init)),
  () => all([{ method: "TRACE" }, { method: "a b" }, { body: "a" }, { method: "POST", body: chunks() }, { redirect: "x" }, { mode: "navigate" }, { cache: "only-if-cached" }, { signal: {} }, { headers: { "a b": 1 } }, { headers: { a: "\n1\n2" } }, { headers: { a: "€" } },
    { headers: { "transfer-encoding": "chunked" } }, { method: "POST", body: "ab", headers: { "content-length": "3" } }, { signal: AbortSignal.abort(new RangeError("mine")) }, 5], (init) => get("/echo", init).then(() => "sent", (error) => error.name)),
  () => all(["nope", here.replace("//", "//u:p@"), "file:///no", "about:blank"], (address) => fetch(address).catch((error) => error.name)),
  () => all(["data:,a%20b#f", "data:text/HTML;Charset=utf-8;base64,w6k=", "data:;base64,*", "data:;charset=x,a", "data:a"], async (address) => { const r = await fetch(address); return [r.headers.get("content-type"), await r.text(), ...facts(r)]; }),
  () => all(["gzip", "x-gzip", "deflate", "raw", "br", "gzip, br", "identity", "empty", "corrupt"], async (coding) => { const r = await get(`/coded?as=${coding}`, { headers: { "accept-encoding": "x" } }); return [r.headers.get("content-encoding"), await r.text().catch((error) => error.name)]; }),
  async () => { const r = await get("/headers"); return [[...r.headers].filter(([name]) => name !== "date"), r.headers.getSetCookie(), r.statusText, each(["set", "append", "delete"], (name) => r.clone().headers[name]("a", "b"))]; },
  () => all([(r) => r.body.cancel(), async (r) => { for await (const _ of r.body) break; }, (r) => { const reader = r.body.getReader(); return reader.read().then(() => Promise.all([reader.read(), reader.cancel()])); }, (r, c) => c.abort(), (r) => Promise.all([r.clone().body.cancel(), r.body.cancel()])], // eslint-disable-line no-unused-vars
    async (leave) => { const c = new AbortController(), id = Math.random(); await leave(await get(`/drip?${id}`, { signal: c.signal }), c); return (await get(`/dropped?${id}`)).text(); }),
  async () => { const c = new AbortController(), r = await get("/drip?a", { signal: c.signal }), text = r.text(); c.abort(); return text; },
  async () => { const c = new AbortController(), r = await get("/echo", { signal: c.signal }); c.abort(); return r.text(); },
  () => { const c = new AbortController(); return get("/echo", { method: "POST", duplex: "half", signal: c.signal, body: (async function* () { yield "a"; c.abort(); await new Promise(() => {}); })() }); },
  () => all([(r) => r.text(), (r) => r.body.getReader().read().then(() => "read")], async (read) => read(await get("/cut"))),
  async () => (await get("/echo", { method: "POST", body: (await get("/coded?as=gzip")).body, duplex: "half" })).json().then(({ body }) => body),
  async () => { const first = new Request(`${here}/echo`, { method: "POST", body: "b", headers: { a: "1" } }), copy = first.clone(); return [(await (await fetch(first)).json()).body, first.bodyUsed, await outcome(fetch(first)), await copy.text(), copy.headers.get("a")]; },
  () => { const { method, url, redirect, cache, credentials, mode, referrer, keepalive, integrity, duplex, signal, body } = new Request("http://a.test/#f"); return [method, url, redirect, cache, credentials, mode, referrer, keepalive, integrity, duplex, signal.aborted, body]; },

  () => each([[], [null, { status: 204 }], ["a", { status: 204 }], ["a", { status: 199 }], ["a", { status: "404", statusText: "No" }], ["a", { statusText: "\n" }], ["a", null], ["a", 1]], (args) => facts(new Response(...args))),
  () => each([() => Response.error(), () => Response.redirect("http://a.test", 307), () => Response.redirect("http://a.test", 200), () => Response.redirect("x"), () => Response.json(1, { status: 201, headers: { a: "1" } }), () => Response.json(undefined)], (make) => [facts(make()), [...make().headers]]),
  () => all([(r) => [r.body.getReader(), r.body.locked, r.bodyUsed].slice(1), (r) => (r.body.getReader(), r.text()), (r) => (r.body.getReader().releaseLock(), r.text()), (r) => (r.body.getReader(), r.body.getReader()), (r) => r.text().then(() => r.clone()).catch((error) => error.name),
    (r) => Promise.all(r.body.tee().map((body) => new Response(body).text())), (r) => r.arrayBuffer(), (r) => r.json().catch((error) => error.name), async (r) => { const reader = r.body.getReader(); return [await reader.read(), await reader.read(), await reader.closed]; }], (use) => use(new Response("\ufeffa"))),
  () => each([null, 1, [["a"]], ["ab"], new Map([["B", 1], ["a", " \t2 "]]), { "set-cookie": "a", a: undefined, b: ["1", "2"] }], (init) => [...new Headers(init)]),
  () => { const h = new Headers([["Set-Cookie", "a"], ["set-cookie", "b"]]), seen = []; h.forEach(function (value, name) { seen.push([this, name, value]); }, "self"); return [seen, [...h.keys()], h.get("set-cookie"), each(["append", "set"], (name) => h[name]("a")).map((error) => error.split(" ")[0])]; },
);
