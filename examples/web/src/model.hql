; The state of the app, and the one function that changes it.

(fn tag? [word] (.test #"^#." word))

; "Buy milk #shop" is a task with one tag.
(fn parse-task [id text]
  (match (.split (trim text) #"\s+")
    (case [""] nil)
    (case [words ..1 (? tag? tags) ...] {id, title: (strJoin " " words), tags, done: false})))

(fn next-id [tasks]
  (inc (reduce max 0 (map (=> $0.id) tasks))))

(fn with-tasks [state tasks]
  {...state, tasks: (vec tasks)})

(export (fn initial-state [tasks]
  {tasks, draft: "", view: "all"}))

(export (fn update [state action]
  (match action
    (case ["type" draft] {...state, draft})
    (case ["show" view] {...state, view})
    (case ["add"]
      (if-let [task (parse-task (next-id state.tasks) state.draft)]
        {...state, tasks: [...state.tasks task], draft: ""}
        state))
    (case ["toggle" id]
      (with-tasks state (map (=> (if (=== $0.id id) {...$0, done: (not $0.done)} $0)) state.tasks)))
    (case ["remove" id] (with-tasks state (remove (=> (=== $0.id id)) state.tasks)))
    (case ["clear-done"] (with-tasks state (remove (=> $0.done) state.tasks))))))

(export (fn in-view? [view task]
  (match [view task]
    (case (| ["all" _] ["open" {done: false}] ["done" {done: true}]) true)
    (case [tag {tags: [___ tag ___]}] true)
    (default false))))
