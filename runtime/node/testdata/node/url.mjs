const bases = [undefined, "https://u:p@example.com:8080/a/b/?q=1#h", "http://example.com/a/b", "file:///a/b", "app://host/a/b/c/d/e", "mailto:me"];
const inputs = [
  "", ".", "..", "../../../x", "./c/./d/..", "c d/é%zz", "%2E%2e/x", "/root", "//other.example/p", "?", "?a='b c'&é", "#", "#a b`",
  "\\back\\slash", " HTTP://EXAMPLE.com:80 ", "https://example.com:00444", "http:relative", "https://bücher.example/", "http://a b/",
  "http://", "http://x:99999", "http://x:y", "http://[::1]:1/", "http://a@b:c@host/", "file:///x/../y", "file://localhost/x",
  "data:text/plain,a b?c#d", "app://Host/a/../b", "app:/a/./b", "ws://h//a//b", "http://my_host/a\tb{}",
];
for (const base of bases) {
  for (const input of inputs) {
    const url = URL.canParse(input, base) && new URL(input, base);
    console.log(JSON.stringify([base, input, url, url.origin, url.host, url.pathname, url.search, url.hash]));
  }
}

const url = new URL("http://example.com/a?x=1");
const { searchParams } = url;
const changes = [
  ["protocol", "https"], ["username", "a@b"], ["password", "p:w"], ["port", 443], ["port", 81], ["port", "bad"], ["host", "other.example"],
  ["host", "h.example:9"], ["hostname", "LAST.example"], ["pathname", "p?q/../r#"], ["search", "a=1&b=# "], ["hash", "top"], ["hash", ""],
  ["search", ""], ["href", "ftp://f.example/?z=1"],
];
for (const [part, value] of changes) {
  url[part] = value;
  console.log(url.href, searchParams);
}

const query = new URLSearchParams("?b=2&a=%E6%97%A5+x&b=3&&flag&e=a=b&bad=%ff%");
query.set("b", "~!*'()"), query.append("a", 1), query.delete("flag"), query.sort();
console.log(`${query}`, query.size, query.getAll("a"), query.get("no"), query.has("a", "1"), [...query.keys()], [...new URLSearchParams(query)][0]);
