/// <reference types="esbuild-plugin-hql/client" />
