// What the JavaScript half of the host uses of timers.go.

export interface Timer {
  unref(): Timer;
  close(): Timer;
}

export function setTimeout(callback: () => void, delay?: number): Timer;
export function setImmediate(callback: () => void): Timer;
