export * as esbuild from "esbuild";
export * as vite from "vite";
export { default as react } from "@vitejs/plugin-react";
