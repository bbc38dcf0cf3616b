export async function load(cache, key, fetch_text) {
  const value = cache.get(key);
  if (!value) return null;
  const entry = value;
  const set = cache.set;
  let result;
  try {
    result = JSON.parse(await fetch_text(entry.url));
  } catch (error) {
    result = { "failed?": true, reason: error.message };
  }
  return set.call(cache, key, result);
}
