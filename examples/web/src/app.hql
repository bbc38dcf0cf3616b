; The view: a function of the state, which sends actions to `update`.

(import [render] from "preact")
(import [useEffect useReducer] from "preact/hooks")
(import [html] from "./markup.hql")
(import [in-view? initial-state update] from "./model.hql")
(import [loadTasks saveTasks] from "./storage.ts")

(fn NewTask [{draft send}]
  (html [:form {onSubmit: (fn [event] (event.preventDefault) (send ["add"]))}
         [:input {value: draft
                  placeholder: "What needs doing? #tag"
                  aria-label: "New task"
                  onInput: (=> (send ["type" $0.target.value]))}]
         [:button "Add"]]))

(fn Task [{task send}]
  (html [:li
         [:label
          [:input {type: "checkbox", checked: task.done, onChange: (fn [] (send ["toggle" task.id]))}]
          [:span.title task.title]]
         (task.tags.map (fn [tag] (html [:span.tag tag])))
         [:button.remove {aria-label: `Remove ${task.title}`, onClick: (fn [] (send ["remove" task.id]))} "×"]]))

(fn Views [{state send}]
  (let views ["all" "open" "done" ...(distinct (mapcat (=> $0.tags) state.tasks))])
  (html [:nav
         (views.map (fn [view]
           (html [:button {aria-pressed: (=== view state.view), onClick: (fn [] (send ["show" view]))} view])))]))

(fn summary [tasks]
  (match (vec (remove (=> $0.done) tasks))
    (case [] "Nothing left")
    (case [_] "1 task left")
    (case open `${open.length} tasks left`)))

(fn App []
  (let [state send] (useReducer update nil (fn [] (initial-state (loadTasks)))))
  (useEffect (fn [] (saveTasks state.tasks)) [state.tasks])
  (html [:main
         [:h1 "To do"]
         [NewTask {draft: state.draft, send}]
         [Views {state, send}]
         [:ul (->> state.tasks
                   (filter (partial in-view? state.view))
                   (map (fn [task] (html [Task {key: task.id, task, send}])))
                   vec)]
         [:footer
          [:span {role: "status"} (summary state.tasks)]
          [:button {onClick: (fn [] (send ["clear-done"]))} "Clear done"]]]))

(export (fn mount [element]
  (render (html [App]) element)))
