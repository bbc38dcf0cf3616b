export interface Task {
  id: number;
  title: string;
  tags: string[];
  done: boolean;
}

const KEY = "hql-tasks";

export function loadTasks(): Task[] {
  return JSON.parse(localStorage.getItem(KEY) ?? "[]");
}

export function saveTasks(tasks: Task[]): void {
  localStorage.setItem(KEY, JSON.stringify(tasks));
}
