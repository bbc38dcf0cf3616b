import react from "@vitejs/plugin-react";
import { hql } from "hqlc/vite";

export default { plugins: [hql(), react()] };
