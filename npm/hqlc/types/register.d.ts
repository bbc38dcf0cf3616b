// Importing this module makes Node load `.hql` files.
export {};
