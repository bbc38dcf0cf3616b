; The view: a function of the state, which sends actions to `update`.

(import [jsx] from "@hql/jsx")
(import [useEffect useReducer] from "react")
(import [in-view? initial-state update] from "./model.hql")
(import [loadTasks saveTasks] from "./storage.ts")

(fn use-saved-state []
  (let [state send] (useReducer update nil (fn [] (initial-state (loadTasks)))))
  (useEffect (fn [] (saveTasks state.tasks)) [state.tasks])
  [state send])

(fn NewTask [{draft send}]
  (jsx [:form {onSubmit: (fn [event] (event.preventDefault) (send ["add"]))}
        [:input {value: draft
                 placeholder: "What needs doing? #tag"
                 aria-label: "New task"
                 onChange: (=> (send ["type" $0.target.value]))}]
        [:button "Add"]]))

(fn Task [{task send}]
  (jsx [:li
        [:label
         [:input {type: "checkbox", checked: task.done, onChange: (fn [] (send ["toggle" task.id]))}]
         [:span.title task.title]]
        (map (fn [tag] [:span.tag {key: tag} tag]) (distinct task.tags))
        [:button.remove {aria-label: `Remove ${task.title}`, onClick: (fn [] (send ["remove" task.id]))} "×"]]))

(fn Views [{state send}]
  (let views ["all" "open" "done" ...(distinct (mapcat :tags state.tasks))])
  (jsx [:nav
        (map (fn [view]
               [:button {key: view, aria-pressed: (=== view state.view), onClick: (fn [] (send ["show" view]))} view])
             views)]))

(fn summary [tasks]
  (match (vec (remove :done tasks))
    (case [] "Nothing left")
    (case [_] "1 task left")
    (case open `${open.length} tasks left`)))

(export (fn App []
  (let [state send] (use-saved-state))
  (jsx [:main
        [:h1 "To do"]
        [NewTask {draft: state.draft, send}]
        [Views {state, send}]
        [:ul (->> state.tasks
                  (filter (partial in-view? state.view))
                  (map (fn [task] [Task {key: task.id, task, send}])))]
        [:footer
         [:span {role: "status"} (summary state.tasks)]
         [:button {onClick: (fn [] (send ["clear-done"]))} "Clear done"]]])))
