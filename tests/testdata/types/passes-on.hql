(export * from "./untyped.js")
