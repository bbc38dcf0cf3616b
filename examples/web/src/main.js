import { mount } from "./app.hql";

mount(document.body);
