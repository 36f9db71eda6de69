// A resolve hook. Strudel's core imports a package whose ES module only a bundler would find.
export function resolve(name, context, next) {
  return next(name === "@kabelsalat/web" ? `${name}/dist/index.mjs` : name, context);
}
