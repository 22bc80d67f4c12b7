// Reads a kernel's boundary off its source while it compiles, and writes it as TypeScript for wasm/kernel.ts.
//
// Each `export let` in any of the kernel's files is an input, which the host must give. Two types change that:
// the host may give null for an `Optional<T>`, which the kernel sees as 0, and a `State<T>` is the kernel's own.
// Functions, constants and state reach the host only if the kernel's main file exports them.
import { CommonFlags, ElementKind, NodeKind } from "assemblyscript";

const MARKERS = "export type Optional<T> = T;\nexport type State<T> = T;\n";
const NUMBERS = /^([iu](8|16|32)|f32|f64)$/;

const markerOf = (declaration) => declaration.type?.name.identifier.text;

function* inputsIn({ statements }) {
  for (const { kind, declarations } of statements) {
    if (kind !== NodeKind.Variable) continue;
    yield* declarations.filter(
      (it) => it.is(CommonFlags.Export | CommonFlags.Let) && markerOf(it) !== "State",
    );
  }
}

function* exportsOf(file) {
  yield* file.exports ?? [];
  for (const other of file.exportsStar ?? []) yield* exportsOf(other);
}

/** The host's type for a value that it gives, or for one that it gets. Undefined for one that cannot cross. */
function hostType(type, isGiven) {
  if (type === "usize") return "Address";
  if (type === "void") return "void";
  if (type === "bool") return isGiven ? "boolean" : "0 | 1";
  if (type === "i64" || type === "u64") return "bigint";
  if (NUMBERS.test(type)) return isGiven ? "Scalar" : "number";
}

function signatureOf(name, prototype) {
  const [{ signature }] = prototype.instances.values();
  const names = prototype.functionTypeNode.parameters.map((parameter) => parameter.name.text);
  const types = signature.parameterTypes.map((type) => hostType(`${type}`, true));
  const result = hostType(`${signature.returnType}`, false);
  if (![...types, result].every(Boolean)) return [];
  return [`${name}: (${names.map((parameter, at) => `${parameter}: ${types[at]}`).join(", ")}) => ${result}`];
}

/** A transform for the AssemblyScript compiler. */
export class KernelBoundary {
  /** For each input, whether it is optional. */
  inputs = {};
  members = { inputs: [], state: [], values: [], functions: [] };

  constructor(source) {
    this.mainFile = source.replace(/\.ts$/, "");
  }

  /** Exports every input, so that none can stay out of the host's sight. */
  afterParse(parser) {
    parser.parseFile(MARKERS, "~lib/markers.ts", false);
    let text = "";
    for (const source of parser.sources.filter(({ isLibrary }) => !isLibrary)) {
      for (const declaration of inputsIn(source)) {
        const name = declaration.name.text;
        if (name in this.inputs) throw new Error(`${this.mainFile} has two inputs named ${name}.`);
        this.inputs[name] = markerOf(declaration) === "Optional";
        text += `export { ${name} } from "./${source.internalPath}";\n`;
      }
    }
    parser.parseFile(text, "boundary.ts", true);
  }

  afterInitialize(program) {
    this.files = [this.mainFile, "boundary"].map((name) => program.filesByName.get(name));
  }

  afterCompile() {
    const { inputs, state, values, functions } = this.members;
    for (const [name, element] of new Map(this.files.flatMap((file) => [...exportsOf(file)]))) {
      if (element.kind === ElementKind.FunctionPrototype) functions.push(...signatureOf(name, element));
      if (element.kind !== ElementKind.Global) continue;
      const type = `${element.type}`;
      const given = type === "usize" ? "ArrayInput" : hostType(type, true);
      values.push(`${name}: ${hostType(type, false)}`);
      if (name in this.inputs) inputs.push(`${name}: ${given}${this.inputs[name] ? " | null" : ""}`);
      else if (!element.is(CommonFlags.Const)) state.push(`${name}: ${given}`);
    }
  }

  /** The module that hosts import. `kernelPath` leads from it to wasm/kernel.ts. */
  moduleText(binary, kernelPath) {
    const groups = Object.entries(this.members).map(
      ([group, members]) => `  ${group}: {\n${members.map((member) => `    ${member};\n`).join("")}  };\n`,
    );
    const used = ["Address", "ArrayInput", "Scalar"].filter((type) => groups.join().includes(type));
    const code = { name: this.mainFile, inputs: this.inputs, base64: Buffer.from(binary).toString("base64") };
    return `import type { ${[...used, "KernelCode"].join(", ")} } from "${kernelPath}";

export interface Boundary {
${groups.join("")}}

export default ${JSON.stringify(code)} as KernelCode<Boundary>;
`;
  }
}
