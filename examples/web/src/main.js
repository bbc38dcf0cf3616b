import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./app.hql";

createRoot(/** @type {Element} */ (document.getElementById("app"))).render(createElement(App));
