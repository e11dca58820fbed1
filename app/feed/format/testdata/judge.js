// Reads a JSON list of files on standard input, and prints every value of each as Node reads it.
const vm = require("vm");

function flatten(value, path, into) {
  if (value === null || !["object", "function"].includes(typeof value)) {
    into[path] = value === null || value === undefined ? "" : String(value);
    return into;
  }
  for (const [name, member] of Object.entries(value)) flatten(member, `${path}.${name}`, into);
  return into;
}

function run(source) {
  const world = vm.createContext({ window: {}, module: { exports: {} }, process: { env: {} }, Client: class { constructor(o) { this.o = o; } } });
  world.exports = world.module.exports;
  vm.runInContext(source.replace(/^export default/m, "exports.default =").replace(/^export /gm, ""), world);
  const values = { window: world.window, exports: world.module.exports };
  for (const [, name] of source.matchAll(/^\s*(?:export )?(?:const|let|var|class) (\w+)/gm)) {
    values[name] = vm.runInContext(`typeof ${name} === "undefined" ? undefined : ${name}`, world);
  }
  return values;
}

const readers = {
  js: run,
  json: JSON.parse,
  json5: (source) => vm.runInNewContext(`(${source}\n)`),
  html: (source) => run([...source.matchAll(/<script>(.*?)<\/script/gis)].map((match) => match[1]).join("\n")),
};

console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0, "utf8")).map(({ kind, content }) => {
  try {
    return { values: flatten(readers[kind](Buffer.from(content, "base64").toString()), "", {}) };
  } catch (error) {
    return { error: String(error) };
  }
})));
