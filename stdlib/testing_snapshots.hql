; Snapshots. docs/testing.md gives the format of their file, which every later release must read.
; In memory it is a Map from the title of a test to its snapshots, each an array of the file's lines.

(fn snapshot
  "Compares the value with the one that is stored beside the test file. Stores it if there is none, unless CI is set."
  [value]
  (let suite (.-suite (testRunner)))
  (let run suite.running)
  (unless run (throw (new Error "snapshot works only while a test is running")))
  (when (> (.get suite.titles run.title) 1)
    (throw (new Error `two tests are called ${run.title}, so their snapshots cannot be told apart`)))
  (let lines (snapshotLines value))
  (let stored (js-get (?? (.get (storedSnapshots run.host) run.title) []) run.taken.length))
  (.push run.taken (if (and stored (not (mayUpdate run.host))) stored lines))
  (let name `snapshot ${run.taken.length} of ${run.title}`)
  (cond
    ((and (not stored) (not (mayStore)))
     (failTest snapshot [`${name} is not stored, and with CI set nothing is written`]))
    ((and stored (not (mayUpdate run.host)) (not (deepEq stored lines)))
     (failTest snapshot [`${name} has changed; if that is right, run hqlc test --update`
                         "" "- stored" "+ now" "" ...(diffLines stored lines)])))
  true)

(fn mayStore [] (not js/process.env.CI))

(fn mayUpdate [host] (and host.update (mayStore)))

; Text is kept as it stands, unless an editor or git might change it unseen.
(fn snapshotLines [value]
  (when (=== (typeof value?.then) "function") (throw (new TypeError "snapshot got a promise: await it")))
  (when (and (=== (typeof value) "string") (!== value "")
             (not (.test #"[\0-\x08\x0B-\x1F\x7F\u2028\u2029\uD800-\uDFFF]|[^\S\n](\n|$)"u value)))
    (return (.map (.split value "\n") (=> [line] (if line `| ${line}` "|")))))
  (let style {width: 72, path: []})
  (let text (dataText value style))
  (when style.cut (throw (new RangeError "snapshot got a sequence of over 10,000 items: take some, or make an array")))
  (.map (.split text "\n") (=> [line] `  ${line}`)))

(fn snapshotPath [host] `${host.file}.snap`)

(fn storedSnapshots [host]
  (let runner (testRunner))
  (let (suite runner.suite, fs runner.fs))
  (let path (snapshotPath host))
  (??= suite.stored (if (fs.existsSync path) (readSnapshots path (fs.readFileSync path "utf8")) (new Map))))

(fn readSnapshots [path text]
  (let lines (.split (.replace text #"^\uFEFF" "") #"\r?\n"))
  (let version (js-get (?? (.exec #"^hql snapshots, version (\d+)$" lines.0) []) 1))
  (when (and version (!== version "1"))
    (throw (new Error `${path} is of version ${version}, which needs a later hqlc`)))
  (let refuse (=> [number] (throw (new SyntaxError `${path}:${number}: this is no line of a snapshot file; mend or delete the file`))))
  (unless version (refuse 1))
  (let stored (new Map))
  (let open nil)
  (for [i 1 lines.length]
    (let line (js-get lines i))
    (let heading (.exec #"^test (\x22[^]*\x22) (\d+)$" line))
    (cond
      ((=== line "") nil)
      ((and open (.test #"^(\||  )" line)) (.push open line))
      ((and heading (=== (Number heading.2) (+ 1 (.-length (?? (.get stored heading.1) [])))))
       (= open [])
       (.set stored heading.1 [...(?? (.get stored heading.1) []) open]))
      (else (refuse (+ i 1)))))
  stored)

; The file is replaced in one step, as the process may be killed at any time.
(fn writeSnapshots [host stored]
  (let fs (.-fs (testRunner)))
  (let path (snapshotPath host))
  (let text "hql snapshots, version 1\n")
  (for-of [title (.sort [...(.keys stored)])]
    (.forEach (.get stored title)
              (=> [lines i] (+= text `\ntest ${title} ${(+ i 1)}\n${(.join lines "\n")}\n`))))
  (when (=== stored.size 0) (return (fs.rmSync path {force: true})))
  (let temporary `${path}.${js/process.pid}.tmp`)
  (fs.writeFileSync temporary text)
  (fs.renameSync temporary path))

; Keeps what a test has taken, and gives the count of changes. One that failed may not have come to all its snapshots.
(fn storeSnapshots [run passed]
  (let (host run.host, title run.title, taken run.taken))
  (let isWhole (and passed (mayUpdate host)))
  (unless (and (mayStore) (or isWhole (> taken.length 0))) (return 0))
  (let stored (storedSnapshots host))
  (let before (?? (.get stored title) []))
  (let after (if isWhole taken [...taken ...(.slice before taken.length)]))
  (when (deepEq before after) (return 0))
  (if (> after.length 0) (.set stored title after) (.delete stored title))
  (writeSnapshots host stored)
  (.-length (.filter after (=> [lines i] (not (deepEq lines (js-get before i)))))))

(fn pruneSnapshots [host]
  (unless (mayUpdate host) (return 0))
  (let suite (.-suite (testRunner)))
  (let stored (storedSnapshots host))
  (let removed 0)
  (for-of [title [...(.keys stored)]]
    (unless (.has suite.titles title)
      (+= removed (.-length (.get stored title)))
      (.delete stored title)))
  (when (> removed 0) (writeSnapshots host stored))
  removed)
