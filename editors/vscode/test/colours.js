// Runs the TextMate grammar with VS Code's tokenizer and its grammar for Rust.

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const FOLDER = path.join(__dirname, "..");
const REPOSITORY = path.join(FOLDER, "../..");
const GRAMMARS = {
  "source.grmgen": path.join(FOLDER, "grmgen.tmLanguage.json"),
  "source.rust": require.resolve("tm-grammars/grammars/rust.json"),
};
const RUST = "meta.embedded.block.rust";

const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => JSON.parse(fs.readFileSync(GRAMMARS[scope], "utf8")),
}).loadGrammar("source.grmgen");

// The scopes of each UTF-16 unit, joined by spaces.
async function scopesOf(text) {
  const scopes = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = (await grammar).tokenizeLine(line, state);
    for (let at = 0; at <= line.length; at++) {
      scopes.push((tokens.find((token) => at < token.endIndex) ?? tokens.at(-1)).scopes.join(" "));
    }
    state = ruleStack;
  }
  return scopes;
}

// The scope must hold exactly between each « and », white space aside.
function marks(scope, marked) {
  test(`${scope}: ${marked.split("\n")[0]}`, async () => {
    const text = marked.replace(/[«»]/g, "");
    const scopes = await scopesOf(text);
    const found = text.replace(/\S/g, (unit, at) => (scopes[at].includes(scope) ? `«${unit}»` : unit));
    const joined = (pieces) => pieces.replace(/»(\s*)«/g, "$1");
    assert.equal(joined(found), joined(marked));
  });
}

marks(RUST, "%{ «use a::{b, c}; fn f() { 1 % 2 }» %} %token A %% s : A ; %% «fn g() {} // %%»");
marks(RUST, "%% s : a { «if a { 1 } else { f(|| { 2 }) }» } b { «fn f<T>(x: T) -> u8 { 0 } f(1)» } | '{' c ;");
marks(RUST, `%% s : a { «"}\\"" r#"}"# '}' b'{' '\\'' /* } /* } */ } */ // }\n 'a: loop {}» } b ;`);
marks(RUST, "%% s : a { «N<3 && x > { 1 }» } b ;");
marks(RUST, "%token <«Vec<Box<dyn Fn(u8) -> u8>>»> A <«&'input str»> B < «u8» > C");
marks(RUST, "%% p<K, V> -> «(K, m::V<'_>, [u8; 2])»\n : list<p<K, '>'>, ','> <«u8»>{ «1» }[x] ;");
marks("variable.language", '%% s : a { f(«$1», «@$», «@2».end, «$[a-b]», g(«$left»), "$1", x @ 1); «$$» = 1 /* $2 */ } ; %% $x');
marks("string.regexp", `%token A «/[/"]\\/{B}/» { 1 / 2 / 3 } // a/b/\n%skip «/\\/\\*/» %until "*/" /* / */ %skip «/[]/]'/» A`);
marks("string.regexp", "%token A «/(?x)\n a # a/b\n [/] /» B «/(?x) a # c /» C «/open»\nD «/(?x) open»\n%token E");
marks("variable.other.pattern", "%token A /«{B}»[{B}]\\p{L}a{2}/");
marks("entity.name.function", "%token A\n%%\n«a» : b ; «c-d»->u8 : e\n«p»<X>[r]\n    : X\n    ;\n%inline «q» : ;");
marks("keyword.control.directive", "«%expect-rr» 1 «%tree» typed %% s : '%' «%prec» A «%as» b { a %b } ;");

test("code ends where it should in each grammar of the repository", async () => {
  const listed = execFileSync("git", ["ls-files", "examples/*.grm", "tests/grammars/*.grm"], { cwd: REPOSITORY });
  const files = listed.toString().trim().split("\n");
  assert.ok(files.length > 20);
  for (const file of files) {
    // Whatever was left open would take in this last rule.
    const text = fs.readFileSync(path.join(REPOSITORY, file), "utf8");
    const [declarations, rules = "", epilogue = ""] = text.split(/^%%.*$/m);
    const before = `${declarations}%%${rules}\n`;
    const scopes = await scopesOf(`${before}last : ;\n%%${epilogue}`);
    assert.equal(scopes[before.length], "source.grmgen entity.name.function.grmgen", file);
    for (const { index } of before.matchAll(/^%[a-z]/gm)) {
      assert.equal(scopes[index], "source.grmgen keyword.control.directive.grmgen", `${file} at ${index}`);
    }
    for (const { index } of rules.matchAll(/^[a-z]/gm)) {
      const scope = scopes[declarations.length + "%%".length + index];
      assert.equal(scope, "source.grmgen entity.name.function.grmgen", `${file}: ${rules.slice(index, index + 30)}`);
    }
  }
});
