// Lets TypeScript import any name from an HQL file, with the type `any`.
declare module "*.hql";
