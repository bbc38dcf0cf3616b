// Starts `hqlc lsp` for the window, and gives its commands a place in the editor.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { commands, window, workspace } from "vscode";
import { ExecuteCommandRequest, LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";
import { Listings } from "./listings.js";
import { findProgram } from "./program.js";

/** @import { ExtensionContext, LogOutputChannel } from "vscode" */

const documentSelector = [
  { language: "hql", scheme: "file" },
  { language: "hql", scheme: "untitled" },
];

/** @type {Promise<LanguageClient | undefined>} Restarts wait for one another on it. */
let running = Promise.resolve(undefined);

/** @param {ExtensionContext} context */
export function activate(context) {
  const log = window.createOutputChannel("HQL", { log: true });
  const listings = new Listings();
  const restart = () => void (running = stop().then(() => start(log, listings)));
  context.subscriptions.push(
    log,
    listings,
    commands.registerCommand("hql.showExpansion", () => showAtCursor(listings, "hql.expand")),
    commands.registerCommand("hql.showFullExpansion", () => showAtCursor(listings, "hql.expand", { full: true })),
    commands.registerCommand("hql.showCompiled", () => showAtCursor(listings, "hql.showJavaScript")),
    commands.registerCommand("hql.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("hql.path") && restart()),
    workspace.onDidGrantWorkspaceTrust(restart),
  );
  restart();
}

export const deactivate = stop;

async function stop() {
  await (await running)?.dispose().catch(() => {}); // it may have ended by itself
}

/**
 * @param {LogOutputChannel} log
 * @param {Listings} listings
 */
async function start(log, listings) {
  if (!workspace.isTrusted) return undefined;
  const roots = (workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.fsPath);
  const cwd = roots[0] ?? homedir();
  const command = findProgram(workspace.getConfiguration("hql").get("path", ""), cwd, [...foldersOfOpenFiles(), ...roots]);
  log.info(`Starting ${command} lsp`);
  const client = new LanguageClient("hql", "HQL", { command, args: ["lsp"], options: { cwd } }, {
    documentSelector,
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    middleware: { executeCommand: (name, [argument]) => show(listings, name, argument) },
  });
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { cwd }); // the client would report this three times, with no advice
    await client.start();
    return client;
  } catch (error) {
    log.error(String(error));
    void offerAdvice(command);
    return undefined;
  }
}

/** A project may lie deep in the workspace. A file from outside it is not trusted to bring a program. */
function foldersOfOpenFiles() {
  return [window.activeTextEditor?.document, ...workspace.textDocuments].flatMap((document) =>
    document?.languageId === "hql" && document.uri.scheme === "file" && workspace.getWorkspaceFolder(document.uri)
      ? [dirname(document.uri.fsPath)]
      : [],
  );
}

/** @param {string} command */
async function offerAdvice(command) {
  const advice = `Cannot start "${command} lsp". Install hqlc in the project or on PATH, or name it in the setting hql.path.`;
  const choice = await window.showErrorMessage(advice, "Try Again", "Open Settings");
  if (choice === "Try Again") await commands.executeCommand("hql.restart");
  if (choice === "Open Settings") await commands.executeCommand("workbench.action.openSettings", "hql.path");
}

/**
 * @param {Listings} listings
 * @param {string} command One of the server's.
 * @param {object} [options]
 */
async function showAtCursor(listings, command, options) {
  const editor = window.activeTextEditor;
  const client = await running;
  if (!client) return void window.showErrorMessage("The HQL language server is not running.");
  if (editor?.document.languageId !== "hql") return;
  const { asUri, asRange } = client.code2ProtocolConverter;
  await show(listings, command, { uri: asUri(editor.document.uri), range: asRange(editor.selection), ...options });
}

/**
 * Code actions come here too. They ask the server to show a temporary file, which could be edited by mistake.
 * @param {Listings} listings
 * @param {string} command
 * @param {object} argument
 */
async function show(listings, command, argument) {
  try {
    const listing = await (await running)?.sendRequest(ExecuteCommandRequest.type, { command, arguments: [{ ...argument, show: false }] });
    if (listing) await listings.show(listing);
  } catch (error) {
    void window.showWarningMessage(`Nothing to show: ${/** @type {Error} */ (error).message}.`);
  }
}
