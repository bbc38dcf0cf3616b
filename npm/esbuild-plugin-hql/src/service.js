// The connection to `hqlc serve`: one JSON object a line, in both directions.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { INSTALL_ADVICE } from "./binary.js";

const PROTOCOL = 1;

/**
 * Says where a bundler takes an import to lead: to a file, to "" if that is outside the bundle
 * or no file, or to undefined if the bundler cannot find it.
 * @typedef {(specifier: string, importer: string) => Promise<string | undefined>} Resolver
 *
 * @typedef {{ build?: number, [field: string]: unknown }} Request
 *
 * @typedef {object} Waiter
 * @property {Request} request
 * @property {Resolver | undefined} resolver
 * @property {(response: unknown) => void} resolve
 * @property {(error: Error) => void} reject
 */

/** The process ended after it had started properly, so a new one may do better. */
class Crash extends Error {}

/** One hqlc process and the requests that it has yet to answer. */
class Service {
  /** @type {Map<number, Waiter>} */
  #pending = new Map();
  #lastId = 0;
  #greeted = false;
  #binary;
  #child;
  ended = false;

  /** @param {string} binary */
  constructor(binary) {
    this.#binary = binary;
    // Standard error is where macros print.
    this.#child = spawn(binary, ["serve"], { stdio: ["pipe", "pipe", "inherit"], windowsHide: true });
    this.#child.on("error", (error) => this.#end(cannotStart(binary, error)));
    this.#child.on("close", (status, signal) => this.#closed(signal ?? `exit status ${status}`));
    // A write fails only when the process has gone, which the two events above report.
    this.#child.stdin.on("error", () => {});
    createInterface({ input: this.#child.stdout }).on("line", (line) => this.#receive(line));
  }

  /**
   * @param {Request} request
   * @param {Resolver} [resolver]
   * @returns {Promise<unknown>}
   */
  send(request, resolver) {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#pending.set(id, { request, resolver, resolve, reject });
      this.#holdNodeWhileBusy();
      this.#write({ id, ...request });
    });
  }

  /** @param {object} message */
  #write(message) {
    this.#child.stdin.write(JSON.stringify(message) + "\n");
  }

  /** @param {string} line */
  #receive(line) {
    const message = parseOrNull(line);
    if (!this.#greeted) {
      this.#greet(message?.protocol);
      return;
    }
    if (message?.question) {
      this.#answer(message);
      return;
    }
    const waiter = this.#pending.get(message?.id);
    if (!waiter) {
      this.#end(new Crash(`${this.#binary} sent a reply that answers no request`));
      return;
    }
    this.#pending.delete(message.id);
    this.#holdNodeWhileBusy();
    waiter.resolve(message);
  }

  /**
   * A resolver that fails has found nothing. The bundler meets its error again when it reads the import.
   * @param {{ question: number, build: number, specifier: string, importer: string }} message
   */
  async #answer({ question, build, specifier, importer }) {
    const waiter = [...this.#pending.values()].find(({ request, resolver }) => request.build === build && resolver);
    const path = await waiter?.resolver?.(specifier, importer).catch(() => undefined);
    this.#write({ answer: question, found: path !== undefined, path });
  }

  /** @param {unknown} protocol */
  #greet(protocol) {
    if (protocol === PROTOCOL) {
      this.#greeted = true;
    } else if (typeof protocol === "number") {
      const older = protocol < PROTOCOL ? "hqlc" : "esbuild-plugin-hql";
      this.#end(new Error(`${this.#binary} speaks protocol ${protocol}, and this plugin ${PROTOCOL}. Update ${older}.`));
    } else {
      this.#end(new Error(`${this.#binary} is not the HQL compiler. ${INSTALL_ADVICE}`));
    }
  }

  /** @param {string} cause */
  #closed(cause) {
    this.#end(
      this.#greeted
        ? new Crash(`${this.#binary} stopped unexpectedly (${cause})`)
        : new Error(`${this.#binary} did not start as the HQL compiler (${cause}). ${INSTALL_ADVICE}`),
    );
  }

  /** @param {Error} error */
  #end(error) {
    this.ended = true;
    for (const waiter of this.#pending.values()) waiter.reject(error);
    this.#pending.clear();
    this.#holdNodeWhileBusy();
    this.#child.stdin.destroy();
    if (this.#child.pid !== undefined) this.#child.kill();
  }

  // An idle process must not keep Node running. It exits by itself when Node's end of its input closes.
  #holdNodeWhileBusy() {
    const pipes = /** @type {import("node:net").Socket[]} */ ([this.#child.stdin, this.#child.stdout]);
    for (const handle of [this.#child, ...pipes]) {
      if (this.#pending.size > 0) handle.ref();
      else handle.unref();
    }
  }
}

/** @param {string} line */
function parseOrNull(line) {
  try {
    return JSON.parse(line);
  } catch {
    return null;
  }
}

/**
 * @param {string} binary
 * @param {NodeJS.ErrnoException} error
 */
function cannotStart(binary, error) {
  const problem = error.code === "ENOENT" ? "was not found" : `could not be run (${error.code})`;
  return new Error(`The HQL compiler "${binary}" ${problem}. ${INSTALL_ADVICE}`, { cause: error });
}

/**
 * The process of each binary, shared by all builds.
 * @type {Map<string, Service>}
 */
const services = new Map();

/** @param {string} binary */
function runningService(binary) {
  let service = services.get(binary);
  if (!service || service.ended) {
    service = new Service(binary);
    services.set(binary, service);
  }
  return service;
}

/**
 * Sends a request, and sends it once more to a new process if the first one crashes.
 * @param {string} binary
 * @param {Request} request
 * @param {Resolver} [resolver] Answers what the compiler asks meanwhile.
 */
export async function ask(binary, request, resolver) {
  try {
    return await runningService(binary).send(request, resolver);
  } catch (error) {
    if (!(error instanceof Crash)) throw error;
    return runningService(binary).send(request, resolver);
  }
}
