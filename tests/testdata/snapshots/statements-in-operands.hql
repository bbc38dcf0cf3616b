(export
  (async fn load [cache key fetch-text]
    (let entry (or (cache.get key) (return nil)))
    (cache.set key
               (try
                 (JSON.parse (await (fetch-text entry.url)))
                 (catch error {failed?: true, reason: error.message})))))
